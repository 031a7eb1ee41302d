import type { Provider, Solver } from '@subspan/core'
import { batchOptions } from './options'

export const batch: Provider<Solver, typeof batchOptions> = {
  id: 'batch',
  summary: 'Any program, run whole in a copy of a template folder for each point.',
  options: batchOptions,
  nodeOnly: 'it starts another program',
  create: async (options) => (await import('./solver')).batchSolver(options),
}
