import { definePlugin, PROJECTION } from '@subspan/core'
import * as z from 'zod'
import { name, version } from '../package.json'
import { galerkin } from './galerkin'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(PROJECTION, {
      id: 'galerkin',
      summary: 'Galerkin projection in continuous time; runs under any integrator.',
      citation:
        'Carlberg, Barone and Antil, "Galerkin v. least-squares Petrov-Galerkin projection in nonlinear model reduction", eq. (3.2).',
      options: z.strictObject({}),
      create: (_options, services) => galerkin(services),
    })
  },
})
