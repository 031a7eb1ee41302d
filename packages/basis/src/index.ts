import { BASIS, definePlugin } from '@subspan/core'
import { name, version } from '../package.json'
import { podBasis } from './pod-basis'

// Proper orthogonal decomposition.

export { equalEnergyProduct, fieldEnergies } from './decomposition/field-energies'
export { incrementalPod } from './decomposition/incremental'
export { randomizedPod } from './decomposition/randomized'
export { type StreamedPod, type StreamingPodOptions, streamingPod } from './decomposition/streaming'
export { podOfParts } from './decomposition/within-memory'
export { type Pod, type PodOptions, pod } from './pod'

// Coordinates and inner products.

export { decodeStates, encodeStates } from './coordinates'
export { discardedEnergies, gramMatrix } from './energy'
export { applyInnerProduct, orthogonalityError } from './inner-product'
export { liftModes } from './second-order'
export { centredFieldScales } from './snapshots'

// For projections that evaluate the model online.

export { blockOperator } from './block-operator'
export { limiterOf } from './limited-state'
export { rateTarget } from './rate-target'
export { forEachProjectedSnapshot, replayRuns } from './replay'
export { applyMass, RestrictedModel, type Restriction, restrictBasis } from './restriction'
export {
  equationWeights,
  galerkinTest,
  sampledGalerkinTest,
  weightedMass,
  withProjectionProduct,
} from './test-space'

// For projections and stabilizers whose operators are projected offline.

export { addOperators, mapTermRows, rotateBasis, rotateOperators } from './operators/algebra'
export { coefficientsOf, inputFactor } from './operators/coefficients'
export {
  checkConstrained,
  loadConstrained,
  type TrainedConstrained,
  trainConstrained,
} from './operators/constrained'
export { checkEnergyMatch, energyMatchOptions, matchEnergy } from './operators/energy-match'
export { polynomialModel } from './operators/model'
export { loadOutputs, type ProjectedOutput, projectOutputs } from './operators/outputs'
export { checkOperators, operatorProjector, rateTimes } from './operators/project'
export { eigenvalueChart, systemMatrix } from './operators/spectrum'
export { loadOperators, stabilizeOperators, type TrainedOperators } from './operators/stabilize'

// For linear and linearized models.

export { baseStateOf, directionalDerivative } from './linearize'
export { type DenseSystem, stableSystem } from './stable-system'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(BASIS, podBasis),
})
