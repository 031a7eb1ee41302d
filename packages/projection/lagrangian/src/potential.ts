import type { Mechanics, MechanicsPatch, ParameterValues } from '@subspan/core'
import { type Backend, type Matrix, matrix, type SparseMatrix, transpose } from '@subspan/linalg'
import { submatrixReader } from './matrix-snapshots'
import { placesIn } from './space'
import { fullMatrix } from './system'

/**
 * Pi(U q_r), where U is zero but for an upper triangle X on as many rows as there are modes. X makes
 * U^T K0 U the reduced stiffness, so only the elements at those rows are ever evaluated.
 *
 * Carlberg, Tuminaro and Boggs, "Preserving Lagrangian structure in nonlinear model reduction with
 * application to structural dynamics", eqs. (6.1), (6.3) and (6.4).
 */
export class SparsifiedPotential implements Pick<Mechanics, 'potential' | 'gradient' | 'tangent'> {
  private readonly size: number
  private readonly places: Int32Array
  private readonly triangle: Matrix
  private readonly displacement: Float64Array
  private readonly forces: Float64Array
  private readonly product: Float64Array
  private readonly result: SparseMatrix
  private readonly onRows: (tangent: SparseMatrix) => Matrix

  constructor(
    private readonly linalg: Backend,
    private readonly patch: MechanicsPatch,
    rows: Int32Array,
  ) {
    this.size = rows.length
    this.places = placesIn(patch.stencil, rows)
    this.triangle = matrix(this.size, this.size)
    this.displacement = new Float64Array(patch.size)
    this.forces = new Float64Array(patch.size)
    this.product = new Float64Array(this.size)
    this.result = fullMatrix(this.size)
    this.onRows = submatrixReader(patch.tangent(this.displacement), this.places)
  }

  /** Solves L1^T X = L2^T, with the Cholesky factors of P1^T K0 P1 and of the reduced stiffness. */
  match(values: ParameterValues, stiffness: Matrix): void {
    const { linalg, patch, triangle } = this
    patch.setParameters(values)
    const sampled = linalg.cholesky(this.onRows(patch.tangent(this.displacement.fill(0))))
    const reduced = linalg.cholesky(stiffness)
    if (!sampled || !reduced) {
      // The equilibrium is not stable, and the run ends as diverged.
      triangle.data.fill(Number.NaN)
      return
    }
    const options = { triangle: 'lower', transpose: true } as const
    triangle.data.set(linalg.solveTriangular(sampled, transpose(reduced), options).data)
  }

  potential(coordinates: Float64Array): number {
    return this.patch.potential?.(this.spread(coordinates)) ?? Number.NaN
  }

  gradient(coordinates: Float64Array, out: Float64Array): void {
    const { size, places, forces } = this
    const x = this.triangle.data
    this.patch.gradient(this.spread(coordinates), forces)
    for (let j = 0; j < size; j++) {
      let sum = 0
      for (let i = 0; i <= j; i++) sum += x[i + j * size] * forces[places[i]]
      out[j] = sum
    }
  }

  tangent(coordinates: Float64Array): SparseMatrix {
    const { size, product, result } = this
    const x = this.triangle.data
    const tangent = this.onRows(this.patch.tangent(this.spread(coordinates))).data
    for (let j = 0; j < size; j++) {
      for (let i = 0; i <= j; i++) {
        let sum = 0
        for (let k = 0; k <= j; k++) sum += tangent[k + i * size] * x[k + j * size]
        product[i] = sum
      }
      for (let i = 0; i <= j; i++) {
        let sum = 0
        for (let k = 0; k <= i; k++) sum += x[k + i * size] * product[k]
        result.values[i + j * size] = sum
        result.values[j + i * size] = sum
      }
    }
    return result
  }

  /** U q_r on the stencil. */
  private spread(coordinates: Float64Array): Float64Array {
    const { size, places, displacement } = this
    const x = this.triangle.data
    for (let i = 0; i < size; i++) {
      let sum = 0
      for (let j = i; j < size; j++) sum += x[i + j * size] * coordinates[j]
      displacement[places[i]] = sum
    }
    return displacement
  }
}
