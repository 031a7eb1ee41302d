import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { burgers } from './burgers'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, burgers)
  },
})
