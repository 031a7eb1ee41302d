// What the command alone uses. It is bundled from source, and the published package does not export it.
export { openSnapshots, type SnapshotSet } from './dataset/snapshot-set'
export { type CaseSurvey, surveyCase } from './openfoam/survey'
export { type PredictedState, type TimeFolders, timeFolders } from './openfoam/write/time-folders'
export { csvPieces } from './table/write'
export { geometryGrid } from './vtk/grids'
export { shapedGrid, stackedGridFields, stateFields } from './vtk/state-fields'
export { type GridField, pvdText, vtuPieces } from './vtk/write'
