import { INTEGRATOR, MODEL, type Registrar } from '@subspan/core'
import { incompressible } from './model'
import { pressureCorrection } from './time/pressure-correction'
import { saddlePoint } from './time/saddle-point'

export function registerIncompressible(registrar: Registrar): void {
  registrar.add(MODEL, incompressible)
  registrar.add(INTEGRATOR, saddlePoint)
  registrar.add(INTEGRATOR, pressureCorrection)
}
