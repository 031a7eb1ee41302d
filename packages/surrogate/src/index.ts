import { definePlugin } from '@subspan/core'
import { name, version } from '../package.json'
import { addInterpolators } from './interpolators/providers'

export default definePlugin({
  name,
  version,
  register(registrar) {
    addInterpolators(registrar)
  },
})
