import { definePlugin } from '@subspan/core'
import { name, version } from '../package.json'

export default definePlugin({
  name,
  version,
  register(_registrar) {},
})
