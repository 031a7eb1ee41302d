import { INTEGRATOR, MODEL, type Registrar } from '@subspan/core'
import { fluxCorrectedTransport } from './flux-correction'
import { transport } from './model'

export function registerTransport(registrar: Registrar): void {
  registrar.add(MODEL, transport)
  registrar.add(INTEGRATOR, fluxCorrectedTransport)
}
