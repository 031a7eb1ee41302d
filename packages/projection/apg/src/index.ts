import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { apg } from './apg'
import { options } from './options'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(PROJECTION, {
      id: 'apg',
      summary: 'Adjoint Petrov-Galerkin: Galerkin with a closure for the unresolved scales.',
      citation:
        'Parish, Wentland and Duraisamy, "The Adjoint Petrov-Galerkin method for non-linear model reduction", eq. (24).',
      options,
      create: (settings, services) => apg(settings, services),
    })
  },
})
