import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { compressibleNavierStokes } from './compressible/navier-stokes'
import { wedge } from './compressible/wedge'
import { entropyNavierStokes } from './entropy'
import { flame } from './flame'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, compressibleNavierStokes)
    registrar.add(MODEL, wedge)
    registrar.add(MODEL, entropyNavierStokes)
    registrar.add(MODEL, flame)
  },
})
