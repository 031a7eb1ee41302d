import {
  type Dynamics,
  GEOMETRY,
  gridGeometry,
  InputError,
  interleavedFields,
  JACOBIAN,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Provider,
  SAMPLING,
  type SampledModel,
  STABLE_STEP,
} from '@subspan/core'
import { type SparseMatrix, sparseIndex, sparseMatrix } from '@subspan/linalg'
import * as z from 'zod'

const options = z.strictObject({
  cells: z.int().min(2).max(20_000_000).default(100).describe('Cells on [0, length].'),
  length: z.number().positive().default(1).describe('Of the domain.'),
  inflow: z.number().positive().default(1.35).describe('Parameter: w at x = 0.'),
  source: z
    .number()
    .default(0.0229)
    .describe('Parameter: the exponent in the source 0.02 exp(source x).'),
})

const SOURCE_AMPLITUDE = 0.02
const INFLOW = -1

export const burgers: Provider<Model, typeof options> = {
  id: 'burgers',
  summary:
    "Inviscid Burgers' equation in 1D from w = 1, with an inflow and a source; upwind, for w > 0.",
  citation:
    'Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model reduction", eq. (7.1).',
  options,
  offers: [JACOBIAN, SAMPLING, OUTPUTS, GEOMETRY, STABLE_STEP],
  create({ cells, length, ...parameters }) {
    const perLength = cells / length
    const all = Int32Array.from({ length: cells }, (_, i) => i)
    const { capabilities = [], ...dynamics } = burgersRows(perLength, all, all, cells, parameters)
    return {
      ...dynamics,
      size: cells,
      fields: interleavedFields(['w'], cells),
      parameters,
      initialStateParameters: [],
      capabilities: [
        ...capabilities,
        SAMPLING.as({ sample: (rows) => sample(perLength, rows, parameters) }),
        STABLE_STEP.as({
          at: (_time, state) =>
            1 / (perLength * state.reduce((most, w) => Math.max(most, Math.abs(w)), 0)),
        }),
        OUTPUTS.as(() => [
          { name: 'mean', entries: all, weights: new Float64Array(cells).fill(1 / cells) },
          { name: 'outflow', entries: Int32Array.of(cells - 1), weights: Float64Array.of(1) },
        ]),
        GEOMETRY.as(() => gridGeometry(Array.from({ length: cells + 1 }, (_, i) => i / perLength))),
      ],
    }
  },
}

function sample(perLength: number, rows: Int32Array, parameters: ParameterValues): SampledModel {
  const read = Array.from(rows).flatMap((cell) => (cell > 0 ? [cell - 1, cell] : [cell]))
  const stencil = Int32Array.from(new Set(read)).sort()
  const position = new Map(Array.from(stencil, (cell, i) => [cell, i]))
  const own = rows.map((cell) => position.get(cell) ?? INFLOW)
  return { ...burgersRows(perLength, rows, own, stencil.length, parameters), stencil }
}

/**
 * f_i = -(w_i^2 - w_(i-1)^2) / (2 dx) + 0.02 exp(source x_i): Godunov's scheme where w > 0.
 *
 * @param own - Where each row's cell lies in the stencil. Its upwind cell lies just before it.
 */
function burgersRows(
  perLength: number,
  rows: Int32Array,
  own: Int32Array,
  stencilSize: number,
  defaults: ParameterValues,
): Dynamics {
  const upwind = rows.map((cell, i) => (cell > 0 ? own[i] - 1 : INFLOW))
  const forcing = new Float64Array(rows.length)
  let inflow = 0
  let source = 0
  let isForcingStale = true
  let jacobian: SparseMatrix | undefined
  let diagonal: Int32Array

  function setParameters(values: ParameterValues): void {
    // The flux squares it, so a negative inflow would pass for a positive one.
    if (values.inflow <= 0)
      throw new InputError(`The inflow is ${values.inflow}.`, { fix: 'Use more than 0.' })
    inflow = values.inflow
    source = values.source
    isForcingStale = true
  }

  function updateForcing(): void {
    for (let i = 0; i < rows.length; i++)
      forcing[i] = SOURCE_AMPLITUDE * Math.exp((source * (rows[i] + 0.5)) / perLength)
    isForcingStale = false
  }

  function jacobianAt(_time: number, state: Float64Array): SparseMatrix {
    if (!jacobian) {
      const pattern = sparseMatrix(rows.length, stencilSize, (i) =>
        upwind[i] === INFLOW ? [own[i]] : [upwind[i], own[i]],
      )
      diagonal = own.map((entry, i) => sparseIndex(pattern, i, entry))
      jacobian = pattern
    }
    const { values } = jacobian
    for (let i = 0; i < own.length; i++) {
      values[diagonal[i]] = -perLength * state[own[i]]
      if (upwind[i] !== INFLOW) values[diagonal[i] - 1] = perLength * state[upwind[i]]
    }
    return jacobian
  }

  setParameters(defaults)
  return {
    setParameters,
    initialState: (out) => out.fill(1),
    rate(_time, state, out) {
      if (isForcingStale) updateForcing()
      for (let i = 0; i < own.length; i++) {
        const here = state[own[i]]
        const before = upwind[i] === INFLOW ? inflow : state[upwind[i]]
        out[i] = 0.5 * perLength * (before * before - here * here) + forcing[i]
      }
    },
    capabilities: [JACOBIAN.as({ at: jacobianAt })],
  }
}
