import basis from '@subspan/basis'
import type { Plugin } from '@subspan/core'
import fomCdr from '@subspan/fom-cdr'
import fomEuler from '@subspan/fom-euler'
import fomNs from '@subspan/fom-ns'
import fomStructure from '@subspan/fom-structure'
import hyperreduction from '@subspan/hyperreduction'
import integratorMultistep from '@subspan/integrator-multistep'
import integratorNewmark from '@subspan/integrator-newmark'
import integratorRungeKutta from '@subspan/integrator-runge-kutta'
import integratorSteady from '@subspan/integrator-steady'
import io from '@subspan/io'
import projectionApg from '@subspan/projection-apg'
import projectionGalerkin from '@subspan/projection-galerkin'
import projectionLspg from '@subspan/projection-lspg'
import projectionTensorGalerkin from '@subspan/projection-tensor-galerkin'
import stabilizationClipping from '@subspan/stabilization-clipping'
import stabilizationFilteredInitialCondition from '@subspan/stabilization-filtered-initial-condition'
import stabilizationSupg from '@subspan/stabilization-supg'
import stabilizationVms from '@subspan/stabilization-vms'
import surrogate from '@subspan/surrogate'

export const BUILT_INS: readonly Plugin[] = [
  basis,
  fomCdr,
  fomEuler,
  fomNs,
  fomStructure,
  hyperreduction,
  integratorMultistep,
  integratorNewmark,
  integratorRungeKutta,
  integratorSteady,
  io,
  projectionApg,
  projectionGalerkin,
  projectionLspg,
  projectionTensorGalerkin,
  stabilizationClipping,
  stabilizationFilteredInitialCondition,
  stabilizationSupg,
  stabilizationVms,
  surrogate,
]
