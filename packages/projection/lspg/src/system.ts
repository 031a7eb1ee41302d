import {
  InputError,
  type Integrator,
  type ProjectionSetting,
  type Scheme,
  type SteppingSystem,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import { loadEquations, type TrainedLspg } from './equations'
import { multistepLspg } from './multistep'
import type { SolverSettings } from './stage-solver'

export function requireScheme({ scheme }: Integrator): Extract<Scheme, { kind: 'multistep' }> {
  if (scheme?.kind === 'multistep') return scheme
  throw new InputError(
    'LSPG minimises the residual of a fixed-step scheme, and this integrator has none.',
    {
      fix: 'Give this reduced model a `time` of its own, such as { use: backward-euler }.',
    },
  )
}

export function lspgSystem(
  linalg: Backend,
  trained: TrainedLspg,
  { model, integrator }: ProjectionSetting,
  settings: SolverSettings,
): SteppingSystem {
  const equations = loadEquations(linalg, model, trained)
  const { restricted } = equations
  return {
    setParameters: (values) => restricted.setParameters(values),
    stepper: multistepLspg(linalg, equations, requireScheme(integrator), {
      ...settings,
      typicalNorm: trained.typicalNorm,
    }),
    violation: () => restricted.violation(),
  }
}
