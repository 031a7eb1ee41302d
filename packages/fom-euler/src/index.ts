import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { bump } from './bump'
import { euler } from './euler'
import { nozzle } from './nozzle'
import { registerWaveModels } from './waves/providers'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, euler)
    registrar.add(MODEL, nozzle)
    registrar.add(MODEL, bump)
    registerWaveModels(registrar)
  },
})
