export { Assembler, addIntegral, atQuadraturePoints } from './assemble'
export { blockMatrix, decoupleFixed } from './blocks'
export { boundaryPart, dirichletNodes, matchConditions } from './boundary'
export {
  cellDiameters,
  type ElementMesh,
  meshGeometry,
  nodePoints,
  selectPoints,
  spaceSize,
} from './mesh/mesh'
export { createMesh, meshOption } from './mesh/options'
export { patchAround } from './mesh/patch'
export { rectangleMesh } from './mesh/rectangle'
export { elementProbes, pointWeights } from './probe'
export { type Tabulation, tabulateBoundary, tabulateCells } from './tabulate'
export { type TaylorHood, taylorHood } from './taylor-hood'
export { elementProducts, elementWeakForm } from './weak-form'
