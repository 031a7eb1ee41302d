import { pod } from '@subspan/basis'
import {
  InputError,
  type Model,
  type ParameterValues,
  POLYNOMIAL,
  type Sampler,
} from '@subspan/core'
import {
  type Backend,
  column,
  gather,
  type Matrix,
  matrix,
  pseudoInverse,
  scaleRows,
  selectRows,
} from '@subspan/linalg'
import { type FlowQuadrature, flowQuadrature } from './flow'

export interface Constants {
  readonly c1: number
  readonly c2: number
}

/** Velocities on some cells, scaled so that a cell's rows have its rms speed as their norm. Plain data. */
export interface CellVelocities {
  readonly values: Matrix
  /** For each row, a position in `diameters`. */
  readonly cells: Int32Array
  readonly diameters: Float64Array
}

export function cellVelocities(flow: FlowQuadrature, states: Matrix): CellVelocities {
  const { roots, cells, areas, diameters } = flow
  const factors = roots.map((root, row) => root / Math.sqrt(areas[cells[row]]))
  return { values: scaleRows(flow.velocity(states, 'value'), factors), cells, diameters }
}

export function selectCells(
  { values, cells, diameters }: CellVelocities,
  chosen: Int32Array,
): CellVelocities {
  const rows = Int32Array.from(cells.keys()).filter((row) => chosen.includes(cells[row]))
  return {
    values: selectRows(values, rows),
    cells: rows.map((row) => chosen.indexOf(cells[row])),
    diameters: gather(diameters, chosen),
  }
}

/** tau_K = 1 / (c1 viscosity / h_K^2 + c2 U_K / h_K): Azaiez, Chacon Rebollo and Rubino, eq. (4.2). */
export function writeTau(
  { cells, diameters }: CellVelocities,
  velocity: Float64Array,
  viscosity: number,
  { c1, c2 }: Constants,
  out: Float64Array,
): void {
  out.fill(0)
  for (let row = 0; row < cells.length; row++) out[cells[row]] += velocity[row] * velocity[row]
  for (let cell = 0; cell < out.length; cell++) {
    const h = diameters[cell]
    out[cell] = (h * h) / (c1 * viscosity + c2 * Math.sqrt(out[cell]) * h)
  }
}

export function viscosityOf(model: Model, parameters: ParameterValues): number {
  const coefficient = POLYNOMIAL.require(model).coefficients.find(
    ({ name }) => name === 'viscosity',
  )
  if (coefficient) return coefficient.value(parameters, 0)
  throw new InputError('The streamline derivative needs a model with a viscosity.')
}

/** tau on every cell, with a column for each state. */
export function tauOfStates(
  model: Model,
  states: Matrix,
  parameters: ParameterValues,
  constants: Constants,
): Matrix {
  const velocities = cellVelocities(flowQuadrature(model), states)
  const viscosity = viscosityOf(model, parameters)
  const result = matrix(velocities.diameters.length, states.cols)
  for (let n = 0; n < states.cols; n++)
    writeTau(velocities, column(velocities.values, n), viscosity, constants, column(result, n))
  return result
}

/** tau is close to `shapes` times its values on `cells`. */
export interface CellInterpolation {
  readonly cells: Int32Array
  readonly shapes: Matrix
}

/** DEIM on at most `count` cells: ibid., section 4.1. */
export function interpolateCells(
  linalg: Backend,
  sampler: Sampler,
  snapshots: Matrix,
  count: number,
): CellInterpolation {
  const { modes } = pod(linalg, snapshots, { modes: count })
  const cells = sampler.select({ bases: [modes], count: modes.cols })
  return { cells, shapes: linalg.multiply(modes, pseudoInverse(linalg, selectRows(modes, cells))) }
}
