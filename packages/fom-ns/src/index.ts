import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { compressibleNavierStokes } from './compressible/navier-stokes'
import { wedge } from './compressible/wedge'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, compressibleNavierStokes)
    registrar.add(MODEL, wedge)
  },
})
