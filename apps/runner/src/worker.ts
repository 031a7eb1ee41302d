import { simulationWorker } from '@subspan/study/node'
import { type Wiring, wire } from './wiring'

export default simulationWorker((wiring: Wiring, logger) => wire(wiring, { logger }))
