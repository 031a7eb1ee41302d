import { type Basis, type Model, SCALAR_INPUT, type TrainingRun } from '@subspan/core'
import { addScaled, dot, scale } from '@subspan/linalg'
import { offsetFor } from './snapshots'

/** Balances truncation and rounding in a central difference. */
const RELATIVE_STEP = Math.cbrt(Number.EPSILON)

/** The state to linearize about: the model's steady one, else the basis's centre, else the initial one. */
export function baseStateOf(model: Model, basis: Basis, run: TrainingRun): Float64Array {
  const steady = SCALAR_INPUT.of(model)?.baseState()
  if (steady) return steady
  const offset = offsetFor(basis, run)
  return offset.some((value) => value !== 0) ? offset : run.initialState
}

/** out = the derivative of `map` at `base` along `direction`, from two evaluations. */
export function directionalDerivative(
  map: (x: Float64Array, out: Float64Array) => void,
  base: Float64Array,
  direction: Float64Array,
  out: Float64Array,
): void {
  const length = dot(direction, direction)
  if (length === 0) {
    out.fill(0)
    return
  }
  // In proportion to the entries that the direction moves, since fields may differ in size.
  const size = base.reduce(
    (sum, value, i) => sum + (1 + Math.abs(value)) * Math.abs(direction[i]),
    0,
  )
  const step = (RELATIVE_STEP * size) / length
  const moved = (distance: number): Float64Array =>
    base.map((value, i) => value + distance * direction[i])
  const behind = new Float64Array(out.length)
  map(moved(step), out)
  map(moved(-step), behind)
  addScaled(out, -1, behind)
  scale(out, 1 / (2 * step))
}
