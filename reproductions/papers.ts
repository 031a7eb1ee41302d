import galerkinVsLspg from './005-galerkin-vs-lspg/index'
import spaceTimeLspg from './009-space-time-lspg/index'
import type { Paper } from './lab'

export const PAPERS: readonly Paper[] = [galerkinVsLspg, spaceTimeLspg]
