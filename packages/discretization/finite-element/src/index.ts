export { Assembler, addIntegral, addToTable, atPoints } from './assemble'
export { type Block, blockMatrix, decouple, diagonalOf } from './blocks'
export {
  type BoundaryCondition,
  boundaryPart,
  type DirichletNodes,
  dirichletNodes,
  matchConditions,
} from './boundary'
export {
  type BoundaryPart,
  cellDiameters,
  cellNodes,
  type ElementMesh,
  meshGeometry,
  nodePoints,
  selectPoints,
  spaceSize,
} from './mesh/mesh'
export { createMesh, meshOption } from './mesh/options'
export { type Patch, patchAround } from './mesh/patch'
export { pointWeights } from './probe'
export type { CellShape, Degree } from './reference'
export { type Tabulation, tabulateBoundary, tabulateCells } from './tabulate'
export { type TaylorHood, taylorHood } from './taylor-hood'
export { elementProducts, elementWeakForm } from './weak-form'
