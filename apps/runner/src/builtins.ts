import basis from '@subspan/basis'
import type { Plugin } from '@subspan/core'
import estimation from '@subspan/estimation'
import fomCdr from '@subspan/fom-cdr'
import fomEuler from '@subspan/fom-euler'
import fomExternal from '@subspan/fom-external'
import fomNs from '@subspan/fom-ns'
import fomStructure from '@subspan/fom-structure'
import hyperreduction from '@subspan/hyperreduction'
import integratorForecasting from '@subspan/integrator-forecasting'
import integratorMultistep from '@subspan/integrator-multistep'
import integratorNewmark from '@subspan/integrator-newmark'
import integratorParareal from '@subspan/integrator-parareal'
import integratorRungeKutta from '@subspan/integrator-runge-kutta'
import integratorSegregated from '@subspan/integrator-segregated'
import integratorSteady from '@subspan/integrator-steady'
import io from '@subspan/io'
import projectionApg from '@subspan/projection-apg'
import projectionBalancedTruncation from '@subspan/projection-balanced-truncation'
import projectionContinuousGalerkin from '@subspan/projection-continuous-galerkin'
import projectionDirect from '@subspan/projection-direct'
import projectionEfficientApg from '@subspan/projection-efficient-apg'
import projectionGalerkin from '@subspan/projection-galerkin'
import projectionLagrangian from '@subspan/projection-lagrangian'
import projectionLinearizedGalerkin from '@subspan/projection-linearized-galerkin'
import projectionLspg from '@subspan/projection-lspg'
import projectionSegregated from '@subspan/projection-segregated'
import projectionSpaceTime from '@subspan/projection-space-time'
import projectionSubspace from '@subspan/projection-subspace'
import projectionTensorGalerkin from '@subspan/projection-tensor-galerkin'
import stabilizationArtificialViscosity from '@subspan/stabilization-artificial-viscosity'
import stabilizationClipping from '@subspan/stabilization-clipping'
import stabilizationEddyViscosity from '@subspan/stabilization-eddy-viscosity'
import stabilizationEntropyVariables from '@subspan/stabilization-entropy-variables'
import stabilizationFilteredInitialCondition from '@subspan/stabilization-filtered-initial-condition'
import stabilizationLqr from '@subspan/stabilization-lqr'
import stabilizationLyapunov from '@subspan/stabilization-lyapunov'
import stabilizationMpLsvt from '@subspan/stabilization-mp-lsvt'
import stabilizationStiefel from '@subspan/stabilization-stiefel'
import stabilizationStreamlineDerivative from '@subspan/stabilization-streamline-derivative'
import stabilizationSupg from '@subspan/stabilization-supg'
import stabilizationSymmetry from '@subspan/stabilization-symmetry'
import stabilizationVms from '@subspan/stabilization-vms'
import surrogate from '@subspan/surrogate'

export const BUILT_INS: readonly Plugin[] = [
  basis,
  estimation,
  fomCdr,
  fomEuler,
  fomExternal,
  fomNs,
  fomStructure,
  hyperreduction,
  integratorForecasting,
  integratorMultistep,
  integratorNewmark,
  integratorParareal,
  integratorRungeKutta,
  integratorSegregated,
  integratorSteady,
  io,
  projectionApg,
  projectionBalancedTruncation,
  projectionContinuousGalerkin,
  projectionDirect,
  projectionEfficientApg,
  projectionGalerkin,
  projectionLagrangian,
  projectionLinearizedGalerkin,
  projectionLspg,
  projectionSegregated,
  projectionSpaceTime,
  projectionSubspace,
  projectionTensorGalerkin,
  stabilizationArtificialViscosity,
  stabilizationClipping,
  stabilizationEddyViscosity,
  stabilizationEntropyVariables,
  stabilizationFilteredInitialCondition,
  stabilizationLqr,
  stabilizationLyapunov,
  stabilizationMpLsvt,
  stabilizationStiefel,
  stabilizationStreamlineDerivative,
  stabilizationSupg,
  stabilizationSymmetry,
  stabilizationVms,
  surrogate,
]
