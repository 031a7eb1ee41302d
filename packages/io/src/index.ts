import { DATASET, definePlugin, FORMAT } from '@subspan/core'
import { name, version } from '../package.json'
import { fileDataset } from './dataset/reader'
import { FORMATS } from './formats'

export { npyPieces } from './numpy/write'
export { gatherSnapshots, type Snapshots } from './snapshots/snapshots'

export default definePlugin({
  name,
  version,
  register(registrar) {
    for (const format of FORMATS) registrar.add(FORMAT, format)
    registrar.add(DATASET, fileDataset)
  },
})
