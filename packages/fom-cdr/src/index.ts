import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { burgers } from './burgers'
import { burgers2d } from './burgers-2d'
import { conservationLaw } from './conservation-law'
import { thermalBlock } from './thermal-block'
import { registerTransport } from './transport'
import { viscousLaw } from './viscous-law'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, burgers)
    registrar.add(MODEL, burgers2d)
    registrar.add(MODEL, conservationLaw)
    registrar.add(MODEL, viscousLaw)
    registrar.add(MODEL, thermalBlock)
    registerTransport(registrar)
  },
})
