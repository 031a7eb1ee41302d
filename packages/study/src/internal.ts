// What the command alone uses. It is bundled from source, and the published package does not export it.
export { type MethodFit, methodsFor } from './case/compatibility'
export { caseJsonSchema } from './case/json-schema'
export {
  caseReference,
  type KeyReference,
  type ProviderReference,
  providerReference,
} from './case/reference'
export { type CaseSource, parseCase } from './case/source'
export { tablePoints } from './case/table-points'
export { type Approximation, encodeLightRom, onlineBytes } from './light/encode'
export { decodeLightRom } from './light/format'
export { restrictRom } from './light/restrict'
export { unknownsOf } from './results/unknowns'
export { trainStudy } from './run-study'
export { sourceOf } from './runs/source'
export { spunUpState } from './simulation/case-runs'
export { describeParameters, percent } from './simulation/describe'
export { sweepWithinMemory } from './simulation/sweep'
