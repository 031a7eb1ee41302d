import { definePlugin, INTEGRATOR } from '@subspan/core'
import { name, version } from '../package.json'
import { options } from './options'
import { steadyStepper } from './stepper'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(INTEGRATOR, {
      id: 'steady',
      summary: "Solves f(x) = 0 by Newton's method or pseudo-transient continuation.",
      citation:
        'Kelley and Keyes, "Convergence analysis of pseudo-transient continuation", SIAM J. Numer. Anal. 35, 1998.',
      options,
      handlesConstraint: true,
      create: (settings, { linalg }) => ({
        scheme: { kind: 'steady' as const },
        stepper: (model, hooks) => steadyStepper(linalg, model, { ...settings, ...hooks }),
      }),
    })
  },
})
