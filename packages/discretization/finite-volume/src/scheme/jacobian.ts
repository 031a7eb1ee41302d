import type { SparseMatrix } from '@subspan/linalg'
import type { JacobianBlockRow } from './balance'
import type { Patch } from './patch'

export type JacobianAssembly = (
  time: number,
  parameters: readonly number[],
  state: Float64Array,
) => SparseMatrix

/**
 * The kernels add their derivatives straight into the compressed rows.
 *
 * @param rows - The equations wanted, numbered over the active cells; all if absent.
 */
export function jacobianAssembly(patch: Patch, rows?: Int32Array): JacobianAssembly {
  const { scheme, active, stencil } = patch
  const { variables } = scheme
  const dependencies = patch.dependencies()
  const equations = rows ?? new Int32Array(variables * active.cells.length).map((_, row) => row)
  const cellsOf = (equation: number): number[] => dependencies[Math.floor(equation / variables)]

  const rowStart = new Int32Array(equations.length + 1)
  const startOf = new Int32Array(variables * active.cells.length).fill(-1)
  for (const [row, equation] of equations.entries()) {
    startOf[equation] = rowStart[row]
    rowStart[row + 1] = rowStart[row] + variables * cellsOf(equation).length
  }
  const columns = new Int32Array(rowStart[equations.length])
  let entry = 0
  for (const equation of equations) {
    for (const cell of cellsOf(equation)) {
      for (let k = 0; k < variables; k++) columns[entry++] = variables * stencil.position(cell) + k
    }
  }

  function write(i: number, j: number, { cell, equation, by }: JacobianBlockRow): number {
    const position = active.position(scheme.cellAt(i, j, cell))
    const start = position < 0 ? -1 : startOf[variables * position + equation]
    if (start < 0) return -1
    return start + variables * dependencies[position].indexOf(scheme.cellAt(i, j, by))
  }

  const program = patch.program(
    patch.loops.map(({ balance, sites }) => ({ kernel: balance.jacobian, sites })),
    { outputs: columns.length, width: variables, write },
  )
  const matrix: SparseMatrix = {
    rows: equations.length,
    cols: variables * stencil.cells.length,
    rowStart,
    columns,
    values: program.output,
  }
  // A row that is asked for twice is assembled once, in its last place.
  const repeats = [...equations.keys()].filter((row) => startOf[equations[row]] !== rowStart[row])
  return (time, parameters, state) => {
    const values = program.run(time, parameters, state)
    for (const row of repeats) {
      const start = startOf[equations[row]]
      values.copyWithin(rowStart[row], start, start + rowStart[row + 1] - rowStart[row])
    }
    return matrix
  }
}
