import basis from '@subspan/basis'
import type { Plugin } from '@subspan/core'
import fomCdr from '@subspan/fom-cdr'
import multistep from '@subspan/integrator-multistep'
import galerkin from '@subspan/projection-galerkin'
import lspg from '@subspan/projection-lspg'

export const BUILT_INS: readonly Plugin[] = [basis, fomCdr, galerkin, lspg, multistep]
