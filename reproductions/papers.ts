import spaceTimeLspg from './009-space-time-lspg/index'
import type { Paper } from './lab'

export const PAPERS: readonly Paper[] = [spaceTimeLspg]
