import { definePlugin, FORMAT } from '@subspan/core'
import { name, version } from '../package.json'
import { FORMATS } from './formats'

export default definePlugin({
  name,
  version,
  register(registrar) {
    for (const format of FORMATS) registrar.add(FORMAT, format)
  },
})
