export type { Check } from './check'
export { type IntegratorSuiteOptions, integratorSuite } from './integrator'
export { type ModelSuiteOptions, modelSuite } from './model'
export { projectionSuite, type ReductionSuiteOptions, stabilizerSuite } from './reduction'
