import type { Assembler } from '@subspan/discretization-finite-element'
import { type Matrix, type SparseMatrix, sparseFromTriplets } from '@subspan/linalg'

/** A matrix for each quadrature point, or a single one for all. */
export type Coefficients = readonly Matrix[]

/** Sums integrals of test^T coefficient trial over fields that lie one after another. */
export class BlockSum {
  private readonly blocks: (SparseMatrix | undefined)[] = []

  constructor(
    private readonly fields: number,
    private readonly cells: Assembler,
  ) {}

  /** @param assembler - That of the cells, or one for faces on the same pattern. */
  add(
    factor: number,
    [test, trial]: readonly [Float64Array, Float64Array],
    coefficients: Coefficients,
    points: number,
    assembler: Assembler = this.cells,
  ): void {
    const values = new Float64Array(points)
    for (let entry = 0; entry < this.fields ** 2; entry++) {
      if (coefficients.every(({ data }) => data[entry] === 0)) continue
      for (let k = 0; k < points; k++)
        values[k] = factor * coefficients[k % coefficients.length].data[entry]
      const block = this.blocks[entry] ?? this.cells.matrix()
      assembler.add(block, test, trial, values)
      this.blocks[entry] = block
    }
  }

  /** Zeros are left out, since a block may be filled on the boundary alone. */
  matrix(): SparseMatrix {
    const { rows: nodes, rowStart, columns } = this.cells.matrix()
    const [rowOf, columnOf, values]: number[][] = [[], [], []]
    for (const [entry, block] of this.blocks.entries()) {
      if (!block) continue
      for (let i = 0; i < nodes; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (block.values[k] === 0) continue
          rowOf.push((entry % this.fields) * nodes + i)
          columnOf.push(Math.floor(entry / this.fields) * nodes + columns[k])
          values.push(block.values[k])
        }
      }
    }
    return sparseFromTriplets(this.fields * nodes, this.fields * nodes, rowOf, columnOf, values)
  }
}
