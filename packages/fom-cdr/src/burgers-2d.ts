import {
  GEOMETRY,
  gridGeometry,
  interleavedFields,
  JACOBIAN,
  type LinearOutput,
  type Model,
  OUTPUTS,
  type Provider,
  SAMPLING,
  STABLE_STEP,
  validate,
} from '@subspan/core'
import * as z from 'zod'
import {
  coefficientsOf,
  type JacobianAt,
  jacobianOnGrid,
  rateOnGrid,
  sampleEquations,
  stableStep,
} from './burgers-2d-equations'
import { initialOnGrid } from './burgers-2d-jets'

const options = z.strictObject({
  cells: z.int().min(3).max(16_384).default(128).describe('Cells along each side.'),
  viscosity: z
    .number()
    .positive()
    .default(0.005)
    .describe('Parameter. Below about 0.5 / cells the fronts are not resolved, and oscillate.'),
  rotation: z
    .number()
    .default(1)
    .describe('Parameter: the rate at which a Coriolis force turns the velocity clockwise.'),
})

/**
 * u_t + u u_x + v u_y = viscosity (u_xx + u_yy) + rotation v, and likewise for v with -rotation u,
 * by central differences between cell centres.
 */
export const burgers2d: Provider<Model, typeof options> = {
  id: 'burgers-2d',
  summary: "Viscous Burgers' equations on the periodic unit square: two jets steepen and collide.",
  citation: 'Our own case.',
  options,
  offers: [JACOBIAN, SAMPLING, OUTPUTS, GEOMETRY, STABLE_STEP],
  create({ cells, ...parameters }) {
    let coefficients = coefficientsOf(cells, parameters)
    let jacobian: JacobianAt | undefined
    return {
      size: 2 * cells * cells,
      fields: interleavedFields(['u', 'v'], cells * cells),
      vectors: { velocity: ['u', 'v'] },
      parameters,
      initialStateParameters: [],
      setParameters(values) {
        validate(options, values)
        coefficients = coefficientsOf(cells, values)
      },
      initialState: (out) => initialOnGrid(cells, out),
      rate: (_time, state, out) => rateOnGrid(cells, coefficients, state, out),
      capabilities: [
        JACOBIAN.as({
          at(_time, state) {
            jacobian ??= jacobianOnGrid(cells)
            return jacobian(coefficients, state)
          },
        }),
        SAMPLING.as({
          sample: (rows) => sampleEquations(cells, rows, parameters),
          companions: (row) => [row ^ 1],
        }),
        STABLE_STEP.as({ at: (_time, state) => stableStep(coefficients, state) }),
        OUTPUTS.as(() => ['u', 'v'].map((name, field) => centreProbe(cells, name, field))),
        GEOMETRY.as(() => {
          const edges = Array.from({ length: cells + 1 }, (_, i) => i / cells)
          return gridGeometry(edges, edges)
        }),
      ],
    }
  },
}

/** A field at (1/2, 1/2): the mean of the four cells round it, or the one that holds it. */
function centreProbe(cells: number, name: string, field: number): LinearOutput {
  const middle = [...new Set([(cells - 1) >> 1, cells >> 1])]
  const entries = Int32Array.from(
    middle.flatMap((j) => middle.map((i) => 2 * (i + j * cells) + field)),
  )
  const weights = new Float64Array(entries.length).fill(1 / entries.length)
  return { name: `center.${name}`, entries, weights }
}
