import {
  GEOMETRY,
  gridGeometry,
  interleavedFields,
  type Model,
  OUTPUTS,
  type Provider,
  SPARSITY,
} from '@subspan/core'
import { sparseMatrix } from '@subspan/linalg'
import * as z from 'zod'

const options = z.strictObject({
  cells: z.int().min(3).default(100).describe('Cells on [0, 1].'),
  diffusivity: z.number().positive().default(0.01).describe('D.'),
  growth: z.number().default(8).describe('Parameter: r.'),
})

/** du/dt = D u'' + r u (1 - u) on [0, 1], with closed ends. */
export const fisher: Provider<Model, typeof options> = {
  id: 'fisher',
  summary: 'A population that grows and spreads along a line.',
  citation: 'Fisher, "The wave of advance of advantageous genes", 1937.',
  options,
  offers: [SPARSITY, OUTPUTS, GEOMETRY],
  create({ cells, diffusivity, ...parameters }) {
    const all = Int32Array.from({ length: cells }, (_, i) => i)
    const left = (i: number): number => Math.max(i - 1, 0)
    const right = (i: number): number => Math.min(i + 1, cells - 1)
    let { growth } = parameters
    return {
      size: cells,
      fields: interleavedFields(['u'], cells),
      parameters,
      initialStateParameters: [],
      setParameters(values) {
        growth = values.growth
      },
      initialState(out) {
        for (let i = 0; i < cells; i++) out[i] = Math.exp(-100 * ((i + 0.5) / cells) ** 2)
      },
      rate(_time, u, out) {
        for (let i = 0; i < cells; i++) {
          const curvature = (u[left(i)] - 2 * u[i] + u[right(i)]) * cells ** 2
          out[i] = diffusivity * curvature + growth * u[i] * (1 - u[i])
        }
      },
      capabilities: [
        // From this, implicit schemes get a Jacobian by coloured differences.
        SPARSITY.as({ pattern: () => sparseMatrix(cells, cells, (i) => [left(i), i, right(i)]) }),
        OUTPUTS.as(() => [
          { name: 'population', entries: all, weights: new Float64Array(cells).fill(1 / cells) },
        ]),
        GEOMETRY.as(() => gridGeometry(Array.from({ length: cells + 1 }, (_, i) => i / cells))),
      ],
    }
  },
}
