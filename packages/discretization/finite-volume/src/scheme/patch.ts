import type { Kernel } from '../kernel/compile'
import { type Layout, type Pass, Program } from '../kernel/program'
import type { Offset } from '../symbolic/term'
import type { Loop, Scheme } from './scheme'

/** Cells in rising order. */
export interface CellSet {
  readonly cells: Int32Array
  /** Where a cell comes in `cells`, or -1. */
  position(cell: number): number
}

function cellSet(members: Iterable<number>): CellSet {
  const cells = Int32Array.from(new Set(members)).sort()
  const positions = new Map(Array.from(cells, (cell, k) => [cell, k]))
  return { cells, position: (cell) => positions.get(cell) ?? -1 }
}

function allCells({ problem: { grid } }: Scheme): CellSet {
  const cells = new Int32Array(grid.cells[0] * grid.cells[1]).map((_, cell) => cell)
  return { cells, position: (cell) => cell }
}

/** The whole grid or a sample mesh: the cells whose rates are wanted, and the cells that those read. */
export class Patch {
  readonly active: CellSet
  readonly stencil: CellSet
  readonly loops: readonly Loop[]

  constructor(
    readonly scheme: Scheme,
    cells?: Iterable<number>,
  ) {
    this.active = cells ? cellSet(cells) : allCells(scheme)
    this.loops = scheme.loops(this.active.cells)
    this.stencil = cells ? cellSet(this.dependencies().flat()) : this.active
  }

  /** For each active cell: itself and the cells that its rate reads, in rising order. */
  dependencies(): number[][] {
    const { scheme, active } = this
    const lists = Array.from(active.cells, (cell) => [cell])
    for (const { balance, sites } of this.loops) {
      for (let k = 0; k < sites.length; k += 2) {
        for (const share of balance.shares) {
          const position = active.position(scheme.cellAt(sites[k], sites[k + 1], share.cell))
          if (position < 0) continue
          for (const offset of balance.reads) {
            const cell = scheme.cellAt(sites[k], sites[k + 1], offset)
            if (!lists[position].includes(cell)) lists[position].push(cell)
          }
        }
      }
    }
    return lists.map((list) => list.sort((a, b) => a - b))
  }

  /** A program that takes the state of the stencil. */
  program<Target>(
    passes: readonly Pass<Target>[],
    output: Pick<Layout<Target>, 'outputs' | 'width' | 'write'>,
  ): Program<Target> {
    const { scheme, stencil } = this
    return new Program(passes, {
      ...output,
      inputs: scheme.variables * stencil.cells.length,
      parameters: scheme.parameters.length,
      read: (i, j, cell) => scheme.variables * stencil.position(scheme.cellAt(i, j, cell)),
    })
  }

  /** Sums the rate, or the one stiffness, of each active cell. */
  balanceProgram(quantity: 'rate' | 'stiffness'): Program<Offset> {
    const passes = this.loops.map(({ balance, sites }) => ({ kernel: balance[quantity], sites }))
    return this.perCell(passes, this.active, quantity === 'rate' ? this.scheme.variables : 1)
  }

  /** Gives the `width` values of a kernel for each cell of the stencil. */
  pointwiseProgram(kernel: Kernel<Offset>, width: number): Program<Offset> {
    const sites = this.scheme.cellSites(this.stencil.cells)
    return this.perCell([{ kernel, sites }], this.stencil, width)
  }

  private perCell(passes: readonly Pass<Offset>[], set: CellSet, width: number): Program<Offset> {
    return this.program(passes, {
      outputs: width * set.cells.length,
      width,
      write: (i, j, cell) => width * set.position(this.scheme.cellAt(i, j, cell)),
    })
  }
}
