import { JACOBIAN, type SampledModel } from '@subspan/core'
import { patchAround, spaceSize } from '@subspan/discretization-finite-element'
import { gather, rowColumns, type SparseMatrix, sparseMatrix } from '@subspan/linalg'
import { Equations } from './equations'
import type { Problem } from './problem'

/** The same equations on the cells around the rows. */
export function sampleRows(problem: Problem, rows: Int32Array): SampledModel {
  const { mesh, nodes } = patchAround(problem.mesh, rows)
  const stencil = nodes.slice(0, spaceSize(mesh, problem.degree))
  const position = new Map(Array.from(stencil, (node, i) => [node, i]))
  const local = rows.map((row) => position.get(row) ?? -1)
  const equations = new Equations({ ...problem, mesh })
  const rate = new Float64Array(stencil.length)
  let jacobian: SparseMatrix | undefined

  function jacobianAt(time: number, state: Float64Array): SparseMatrix {
    const whole = equations.jacobianAt(time, state)
    jacobian ??= sparseMatrix(rows.length, stencil.length, (i) => rowColumns(whole, local[i]))
    for (let i = 0, next = 0; i < local.length; i++) {
      for (let k = whole.rowStart[local[i]]; k < whole.rowStart[local[i] + 1]; k++)
        jacobian.values[next++] = whole.values[k]
    }
    return jacobian
  }

  return {
    stencil,
    setParameters: (values) => equations.setParameters(values),
    initialState: (out) => equations.initialState(out),
    rate(time, state, out) {
      equations.rate(time, state, rate)
      gather(rate, local, out)
    },
    capabilities: [JACOBIAN.as({ at: jacobianAt })],
  }
}
