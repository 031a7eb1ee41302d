import { blockOperator, RestrictedModel, type Restriction } from '@subspan/basis'
import {
  type Integrator,
  interleavedFields,
  type Model,
  type SteppingSystem,
  type TrainedProjection,
} from '@subspan/core'
import { addScaled, type Backend, type Matrix } from '@subspan/linalg'
import type { Options } from './options'
import { jacobianProduct } from './product'
import { loadVelocity, type StencilRate } from './velocity'

export interface TrainedApg extends TrainedProjection {
  readonly restriction: Restriction
  /** Galerkin projection is dq/dt = test^T f, on the rows of the restriction. */
  readonly test: Matrix
  /** Present under hyper-reduction. */
  readonly stencilRate?: StencilRate
  readonly tau: number
}

export interface ApgModel extends Model {
  readonly restricted: RestrictedModel
}

/**
 * dq/dt = T^T (f + tau (df/dx) v), where v = M^-1 f - modes T^T f is the part of the velocity that
 * the basis misses. It is a model, so every integrator works on it.
 *
 * Parish, Wentland and Duraisamy, "The Adjoint Petrov-Galerkin method for non-linear model
 * reduction", eq. (24) and Algorithm 1.
 *
 * @param onRate - Sees f and then f + tau (df/dx) v: the vectors that are projected.
 */
export function apgModel(
  linalg: Backend,
  model: Model,
  { restriction, test, stencilRate, tau }: TrainedApg,
  options: Options,
  onRate?: (rate: Float64Array) => void,
): ApgModel {
  const restricted = new RestrictedModel(linalg, model, restriction)
  const { size, rows, decoder, state } = restricted
  const projector =
    test === restriction.modes ? decoder : (blockOperator(linalg, test) ?? linalg.operator(test))
  const velocity = loadVelocity(linalg, model, stencilRate)
  const rate = new Float64Array(rows)
  const closure = new Float64Array(rows)
  const fine = new Float64Array(state.length)
  const resolved = new Float64Array(state.length)
  const formClosure = jacobianProduct(restricted, options, { rate, direction: fine, out: closure })
  return {
    restricted,
    size,
    fields: interleavedFields(['q'], size),
    parameters: model.parameters,
    setParameters(values) {
      restricted.setParameters(values)
      velocity.setParameters?.(values)
    },
    initialState: (out) => out.fill(0),
    rate(time, coordinates, out) {
      restricted.rate(time, coordinates, rate)
      onRate?.(rate)
      projector.applyTransposed(rate, out)
      if (tau === 0 || !Number.isFinite(out[0])) return
      velocity.at(time, coordinates, rate, fine)
      decoder.apply(out, resolved)
      addScaled(fine, -1, resolved)
      formClosure(time)
      addScaled(rate, tau, closure)
      onRate?.(rate)
      projector.applyTransposed(rate, out)
    },
  }
}

export function apgSystem(reduced: ApgModel, integrator: Integrator): SteppingSystem {
  return {
    setParameters: reduced.setParameters,
    stepper: integrator.stepper(reduced),
    violation: () => reduced.restricted.violation(),
  }
}
