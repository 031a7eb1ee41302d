import { JACOBIAN, type ParameterValues, type SampledModel } from '@subspan/core'
import { addScaled, gather, rowColumns, sparseApply, sparseMatrix } from '@subspan/linalg'
import type { BlockEquations } from './blocks'

/** Chosen rows of the equations, on their stencil. `names` are those of the conductivities. */
export function blockRows(
  { load, blocks, product }: BlockEquations,
  rows: Int32Array,
  names: readonly string[],
  parameters: ParameterValues,
): SampledModel {
  const read = Array.from(rows, (row) => [...rowColumns(product, row)])
  const stencil = Int32Array.from(new Set(read.flat())).sort()
  const position = new Map(Array.from(stencil, (node, i) => [node, i]))
  const jacobian = sparseMatrix(rows.length, stencil.length, (i) =>
    read[i].map((node) => position.get(node) ?? 0),
  )
  const entries = read.flatMap((nodes, i) => nodes.map((_, k) => product.rowStart[rows[i]] + k))
  const parts = blocks.map(({ values }) => gather(values, entries))
  const forcing = gather(load, rows)

  function setParameters(values: ParameterValues): void {
    jacobian.values.fill(0)
    for (const [i, name] of names.entries()) addScaled(jacobian.values, -values[name], parts[i])
  }

  setParameters(parameters)
  return {
    stencil,
    setParameters,
    initialState: (out) => out.fill(0),
    rate(_time, state, out) {
      sparseApply(jacobian, state, out)
      addScaled(out, 1, forcing)
    },
    capabilities: [JACOBIAN.as({ at: () => jacobian })],
  }
}
