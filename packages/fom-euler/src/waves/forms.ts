import type { FormChoice, ParameterValues } from '@subspan/core'
import { Assembler, addIntegral, type Tabulation } from '@subspan/discretization-finite-element'
import { columnRange, identity, type Matrix, type SparseMatrix } from '@subspan/linalg'
import { BlockSum, type Coefficients } from './block-sum'
import type { BoundarySetting, WeakBoundary } from './boundary'
import type { Base } from './equations'

/** out += what the boundary data contribute. */
export type Load = (time: number, parameters: ParameterValues, out: Float64Array) => void

/** The equations tested against v or H v, on Lagrange elements. */
export class WaveForms {
  private readonly assembler: Assembler
  private readonly count: number
  /** The quadrature points, or the first alone if the base flow is the same at all. */
  private readonly points: Matrix
  private readonly bases: readonly Base[]

  constructor(
    private readonly setting: BoundarySetting,
    private readonly cells: Tabulation,
    private readonly boundaries: readonly WeakBoundary[],
  ) {
    this.assembler = new Assembler(cells)
    this.count = setting.equations.fields.length
    this.points = setting.baseFlow.uniform ? columnRange(cells.points, 0, 1) : cells.points
    this.bases = setting.baseFlow.at(this.points)
  }

  mass(symmetrized: boolean): SparseMatrix {
    const { value, weights } = this.cells
    const sum = new BlockSum(this.count, this.assembler)
    const weight = symmetrized
      ? this.bases.map((base) => this.setting.equations.symmetrizer(base))
      : [identity(this.count)]
    sum.add(1, [value, value], weight, weights.length)
    return sum.matrix()
  }

  /** -(v, A_i q_,i + C q) - (v_,i, K_ij q_,j), so no viscous flux crosses the boundary. */
  operator({ symmetrized, boundaryTerms }: FormChoice): SparseMatrix {
    const { equations, baseFlow } = this.setting
    const { flux, reaction, diffusion } = equations
    const { value, x, y, weights } = this.cells
    const sum = new BlockSum(this.count, this.assembler)
    const subtract = (test: Float64Array, trial: Float64Array, matrices: Coefficients): void =>
      sum.add(-1, [test, trial], this.weighted(symmetrized, this.bases, matrices), weights.length)

    const slopes = [x, y]
    for (const [i, slope] of slopes.entries()) {
      const along = this.bases.map((base) => flux(base, [1 - i, i]))
      subtract(value, slope, along)
      if (!diffusion) continue
      for (const [j, other] of slopes.entries())
        subtract(slope, other, [diffusion(this.bases[0], i, j)])
    }
    if (reaction && !baseFlow.uniform) {
      const [dx, dy] = [baseFlow.at(this.points, 'x'), baseFlow.at(this.points, 'y')]
      const sources = this.bases.map((base, k) => reaction(base, dx[k], dy[k]))
      subtract(value, value, sources)
    }
    for (const boundary of boundaryTerms ? this.boundaries : []) {
      const { tables } = boundary
      const faces = new Assembler(tables, tables, this.assembler.matrix())
      const feedback = this.feedback(boundary, symmetrized)
      sum.add(1, [tables.value, tables.value], feedback, feedback.length, faces)
    }
    return sum.matrix()
  }

  /** Minus the surface integral of v^T D g; undefined if every g is zero. */
  load({ symmetrized, boundaryTerms }: FormChoice): Load | undefined {
    const { count } = this
    const loads = (boundaryTerms ? this.boundaries : []).flatMap((boundary): Load[] => {
      const { tables, outside } = boundary
      if (!outside) return []
      const feedback = this.feedback(boundary, symmetrized)
      const state = Array.from({ length: count }, () => new Float64Array(feedback.length))
      const density = new Float64Array(feedback.length)
      const load: Load = (time, parameters, out) => {
        outside(time, parameters, state)
        for (let row = 0; row < count; row++) {
          density.fill(0)
          for (let col = 0; col < count; col++) {
            for (let k = 0; k < density.length; k++)
              density[k] -= feedback[k].data[row + col * count] * state[col][k]
          }
          addIntegral(tables, tables.value, density, out.subarray(row * tables.size))
        }
      }
      return [load]
    })
    if (loads.length === 0) return undefined
    return (time, parameters, out) => {
      for (const load of loads) load(time, parameters, out)
    }
  }

  private feedback({ tables, feedback }: WeakBoundary, symmetrized: boolean): Coefficients {
    return this.weighted(symmetrized, this.setting.baseFlow.at(tables.points), feedback)
  }

  private weighted(
    symmetrized: boolean,
    bases: readonly Base[],
    matrices: Coefficients,
  ): Coefficients {
    const { linalg, equations } = this.setting
    if (!symmetrized) return matrices
    return matrices.map((a, k) => linalg.multiply(equations.symmetrizer(bases[k]), a))
  }
}
