export { farField, prescribed, zeroGradient } from './boundaries'
export { type EntropyForm, withEntropyForm } from './continuous/model'
export { type GasDynamics, gasDynamics } from './gas/dynamics'
export { type GasVocabulary, gasConditionOption, readGasCondition } from './gas/flow-data'
export { GAS_CAPABILITIES, gasModel } from './gas/model'
export { gasOptions } from './gas/options'
export { pressureProbe } from './gas/probes'
export type { GasPrimitives } from './gas/state'
export { cellCentre, curvilinearGrid, type StructuredGrid, uniformGrid } from './grid'
export { atCellCentres } from './initial'
export { FINITE_VOLUME_CAPABILITIES, finiteVolumeModel } from './model'
export { boundaryOption, readBoundaries } from './options/boundary'
export { axisCount, gridLimit } from './options/cells'
export { gridOptions, readGrid, schemeOptions } from './options/grid'
export { cellProbes, nearestCell } from './probes'
export type {
  CellState,
  FiniteVolumeProblem,
  GridBoundary,
  GridFace,
  GridPoint,
  PointwisePhysics,
  ViscousFlux,
} from './problem'
export { numericFunction } from './symbolic/evaluate'
export { fromFormula } from './symbolic/formula'
export { scalar, vector } from './symbolic/notation'
export type { SymbolicTerm } from './symbolic/term'
