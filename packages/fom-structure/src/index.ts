import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { beam } from './beam/beam'
import { truss } from './truss/model'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, truss)
    registrar.add(MODEL, beam)
  },
})
