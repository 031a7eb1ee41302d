import { definePlugin, INTEGRATOR, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { cartesianWake } from './cartesian-wake/model'
import { staggeredProjection } from './cartesian-wake/staggered'
import { compressibleNavierStokes } from './compressible/navier-stokes'
import { wedge } from './compressible/wedge'
import { entropyNavierStokes } from './entropy'
import { flame } from './flame'
import { registerIncompressible } from './incompressible'
import { twoField } from './segregated/two-field'
import { airfoil, openCavity } from './specific-volume/bodies'
import { fluidizedBed } from './two-fluid/model'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registerIncompressible(registrar)
    registrar.add(MODEL, compressibleNavierStokes)
    registrar.add(MODEL, wedge)
    registrar.add(MODEL, airfoil)
    registrar.add(MODEL, openCavity)
    registrar.add(MODEL, cartesianWake)
    registrar.add(INTEGRATOR, staggeredProjection)
    registrar.add(MODEL, entropyNavierStokes)
    registrar.add(MODEL, flame)
    registrar.add(MODEL, twoField)
    registrar.add(MODEL, fluidizedBed)
  },
})
