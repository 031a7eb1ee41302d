import { JACOBIAN, type ParameterValues, type SampledModel } from '@subspan/core'
import { type SparseMatrix, sparseIndex, sparseMatrix } from '@subspan/linalg'
import { initialEntry } from './burgers-2d-jets'

/** The factors of the central differences on a grid of `cells` by `cells`. */
export interface Coefficients {
  /** 1 / (2 h) */
  readonly convection: number
  /** viscosity / h^2 */
  readonly diffusion: number
  readonly rotation: number
}

export function coefficientsOf(cells: number, values: ParameterValues): Coefficients {
  return {
    convection: cells / 2,
    diffusion: values.viscosity * cells * cells,
    rotation: values.rotation,
  }
}

/** Every equation, in one sweep that keeps the neighbours along x in registers. */
export function rateOnGrid(
  cells: number,
  { convection, diffusion, rotation }: Coefficients,
  state: Float64Array,
  out: Float64Array,
): void {
  const width = 2 * cells
  for (let j = 0; j < cells; j++) {
    const start = j * width
    const end = start + width
    const toSouth = (j === 0 ? cells - 1 : -1) * width
    const toNorth = (j === cells - 1 ? 1 - cells : 1) * width
    let uWest = state[end - 2]
    let vWest = state[end - 1]
    let u = state[start]
    let v = state[start + 1]
    for (let k = start; k < end; k += 2) {
      const east = k + 2 === end ? start : k + 2
      const uEast = state[east]
      const vEast = state[east + 1]
      const uSouth = state[k + toSouth]
      const vSouth = state[k + toSouth + 1]
      const uNorth = state[k + toNorth]
      const vNorth = state[k + toNorth + 1]
      out[k] =
        diffusion * (uWest + uEast + uSouth + uNorth - 4 * u) -
        convection * (u * (uEast - uWest) + v * (uNorth - uSouth)) +
        rotation * v
      out[k + 1] =
        diffusion * (vWest + vEast + vSouth + vNorth - 4 * v) -
        convection * (u * (vEast - vWest) + v * (vNorth - vSouth)) -
        rotation * u
      uWest = u
      vWest = v
      u = uEast
      v = vEast
    }
  }
}

/** Von Neumann's limit for forward Euler: the lesser of h^2 / (4 viscosity) and 2 viscosity / |u|^2. */
export function stableStep({ convection, diffusion }: Coefficients, state: Float64Array): number {
  let squaredSpeed = 0
  for (let k = 0; k < state.length; k += 2)
    squaredSpeed = Math.max(squaredSpeed, state[k] * state[k] + state[k + 1] * state[k + 1])
  return Math.min(1 / (4 * diffusion), diffusion / (2 * convection * convection * squaredSpeed))
}

/** An equation reads u and v of its cell, then its own field to the west, east, south and north. */
const READS = 6

function entriesRead(cells: number, rows: Int32Array): Int32Array {
  const reads = new Int32Array(READS * rows.length)
  for (const [r, row] of rows.entries()) {
    const cell = row >> 1
    const i = cell % cells
    const j = Math.floor(cell / cells)
    const at = (di: number, dj: number): number =>
      2 * (((i + di + cells) % cells) + cells * ((j + dj + cells) % cells)) + (row & 1)
    reads.set([2 * cell, 2 * cell + 1, at(-1, 0), at(1, 0), at(0, -1), at(0, 1)], READS * r)
  }
  return reads
}

/** The chosen equations on their stencil. Nothing here is of the size of the grid. */
export function sampleEquations(
  cells: number,
  rows: Int32Array,
  defaults: ParameterValues,
): SampledModel {
  const entries = entriesRead(cells, rows)
  const stencil = Int32Array.from(new Set(entries)).sort()
  const position = new Map(Array.from(stencil, (entry, i) => [entry, i]))
  const reads = entries.map((entry) => position.get(entry) ?? -1)
  let coefficients = coefficientsOf(cells, defaults)
  let initial: Float64Array | undefined
  const jacobian = jacobianOnRows(rows, reads, stencil.length)
  return {
    stencil,
    setParameters(values) {
      coefficients = coefficientsOf(cells, values)
    },
    initialState(out) {
      initial ??= Float64Array.from(stencil, (entry) => initialEntry(cells, entry))
      out.set(initial)
    },
    rate: (_time, state, out) => rateOnRows(rows, reads, coefficients, state, out),
    capabilities: [JACOBIAN.as({ at: (_time, state) => jacobian(coefficients, state) })],
  }
}

function rateOnRows(
  rows: Int32Array,
  reads: Int32Array,
  { convection, diffusion, rotation }: Coefficients,
  state: Float64Array,
  out: Float64Array,
): void {
  for (let r = 0, k = 0; r < rows.length; r++, k += READS) {
    const u = state[reads[k]]
    const v = state[reads[k + 1]]
    const west = state[reads[k + 2]]
    const east = state[reads[k + 3]]
    const south = state[reads[k + 4]]
    const north = state[reads[k + 5]]
    const isV = rows[r] & 1
    out[r] =
      diffusion * (west + east + south + north - 4 * (isV ? v : u)) -
      convection * (u * (east - west) + v * (north - south)) +
      rotation * (isV ? -u : v)
  }
}

export type JacobianAt = (coefficients: Coefficients, state: Float64Array) => SparseMatrix

export function jacobianOnGrid(cells: number): JacobianAt {
  const rows = Int32Array.from({ length: 2 * cells * cells }, (_, row) => row)
  return jacobianOnRows(rows, entriesRead(cells, rows), rows.length)
}

function jacobianOnRows(rows: Int32Array, reads: Int32Array, stateSize: number): JacobianAt {
  const jacobian = sparseMatrix(rows.length, stateSize, (r) =>
    reads.subarray(READS * r, READS * (r + 1)),
  )
  const slots = reads.map((entry, k) => sparseIndex(jacobian, Math.floor(k / READS), entry))
  const { values } = jacobian
  return ({ convection, diffusion, rotation }, state) => {
    for (let r = 0, k = 0; r < rows.length; r++, k += READS) {
      const alongX = convection * state[reads[k]]
      const alongY = convection * state[reads[k + 1]]
      const slopeX = convection * (state[reads[k + 3]] - state[reads[k + 2]])
      const slopeY = convection * (state[reads[k + 5]] - state[reads[k + 4]])
      const isV = rows[r] & 1
      values[slots[k]] = (isV ? -rotation : -4 * diffusion) - slopeX
      values[slots[k + 1]] = (isV ? -4 * diffusion : rotation) - slopeY
      values[slots[k + 2]] = diffusion + alongX
      values[slots[k + 3]] = diffusion - alongX
      values[slots[k + 4]] = diffusion + alongY
      values[slots[k + 5]] = diffusion - alongY
    }
    return jacobian
  }
}
