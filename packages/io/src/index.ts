import { definePlugin, FORMAT } from '@subspan/core'
import { name, version } from '../package.json'
import { FORMATS } from './formats'

export { npyPieces } from './numpy/write'
export type { Orientation } from './snapshots/layout'
export { compareNaturally } from './snapshots/natural-order'
export { gatherSnapshots, type SnapshotOptions, type Snapshots } from './snapshots/snapshots'
export { readWeights } from './snapshots/weights'
export { csvPieces } from './table/write'
export { geometryGrid } from './vtk/grids'
export { placeOnGrid } from './vtk/placement'
export { planeGeometry } from './vtk/plane'
export { stateFields } from './vtk/state-fields'
export { type GridField, pvdText, vtuPieces } from './vtk/write'

export default definePlugin({
  name,
  version,
  register(registrar) {
    for (const format of FORMATS) registrar.add(FORMAT, format)
  },
})
