import {
  CONSERVATION,
  fieldIndices,
  InputError,
  type LinearOutput,
  type Model,
  OUTPUTS,
  type Provider,
  withinKey,
} from '@subspan/core'
import {
  atCellCentres,
  cellProbes,
  FINITE_VOLUME_CAPABILITIES,
  type FiniteVolumeProblem,
  finiteVolumeModel,
  type PointwisePhysics,
  readBoundaries,
  readGrid,
  type StructuredGrid,
  scalar,
  type ViscousFlux,
} from '@subspan/discretization-finite-volume'
import { type Formula, parseParameters } from '@subspan/expression'
import { gather } from '@subspan/linalg'
import { readCondition } from './boundary'
import { readConvection } from './convection'
import { type Options, options } from './options'
import { RESERVED_NAMES, termsOf, Vocabulary } from './vocabulary'

export const conservationLaw: Provider<Model, typeof options> = {
  id: 'conservation-law',
  summary:
    'Your own equations, dU/dt + div F = div (D grad U) + S, typed as formulas; 1D or 2D finite volumes.',
  citation: 'LeVeque, "Finite Volume Methods for Hyperbolic Problems".',
  options,
  offers: [...FINITE_VOLUME_CAPABILITIES, OUTPUTS],
  async create(given) {
    const grid = await readGrid(given)
    const parameters = await parseParameters(given.parameters, RESERVED_NAMES)
    const vocabulary = await Vocabulary.read(given, grid.dimensions, Object.keys(parameters))
    const physics = await readPhysics(given, vocabulary)
    const momentum = withinKey(['momentum'], () => fieldIndicesOf(given.momentum, vocabulary))
    const boundaries = await readBoundaries(given.boundary, grid.dimensions, (condition) =>
      readCondition(condition, momentum, vocabulary),
    )
    const initial = await withinKey(['initial'], () =>
      vocabulary.readPerField(given.initial, vocabulary.statelessNames, (field) => {
        throw new InputError(`The field "${field}" has no initial value.`, {
          fix: `Add "${field}".`,
        })
      }),
    )
    const problem: FiniteVolumeProblem = {
      grid,
      physics: {
        ...physics,
        ...(momentum.length > 1 && { vectors: { momentum: given.momentum } }),
      },
      boundaries,
      parameters,
      order: given.order,
      limiter: given.limiter,
      initial: atCellCentres(grid, (at) => termsOf(initial, vocabulary.scope(at))),
      initialStateParameters: vocabulary.parameters.filter((parameter) =>
        initial.some(({ variables }) =>
          variables.some((name) => vocabulary.dependsOn(name, parameter)),
        ),
      ),
    }
    const probes = probesOf(grid, given)
    const outputs = (): LinearOutput[] => [
      ...integrals(model, integralNames(given.fields)),
      ...probes,
    ]
    const model: Model = finiteVolumeModel(problem, [OUTPUTS.as(outputs)])
    return model
  },
}

function fieldIndicesOf(names: readonly string[], vocabulary: Vocabulary): number[] {
  if (new Set(names).size < names.length) throw new InputError('A field is listed twice.')
  return names.map((name, k) => withinKey([k], () => vocabulary.fieldIndex(name)))
}

async function readPhysics(given: Options, vocabulary: Vocabulary): Promise<PointwisePhysics> {
  const { fields } = vocabulary
  const convection = await readConvection(given, vocabulary)
  const diffusion = await withinKey(['diffusion'], () =>
    vocabulary.readPerField(given.diffusion ?? {}),
  )
  const source = await withinKey(['source'], () => vocabulary.readPerField(given.source ?? {}))
  const positive = withinKey(['positive'], () => fieldIndicesOf(given.positive, vocabulary))
  const diffuses = diffusion.some(({ constant }) => constant !== 0)
  return {
    fields,
    ...convection,
    viscosity: diffuses ? fickianDiffusion(diffusion, vocabulary) : undefined,
    source: (state, cell) => termsOf(source, vocabulary.scope(cell, state)),
    positive: (state) =>
      positive.map((k) => ({ name: fields[k], field: fields[k], value: state[k] })),
  }
}

/** The flux -D grad u of each field, with D taken at the mean state of the face. */
function fickianDiffusion(coefficients: readonly Formula[], vocabulary: Vocabulary): ViscousFlux {
  return {
    variables: (state) => state,
    flux: (mean, gradients, face) =>
      termsOf(coefficients, vocabulary.scope(face, mean)).map((D, k) =>
        scalar('-D * dot(gradient, normal)', { D, gradient: gradients[k], normal: face.normal }),
      ),
    diffusivity: (state, face) =>
      termsOf(coefficients, vocabulary.scope(face, state)).reduce((a, b) =>
        scalar('max(a, b)', { a, b }),
      ),
  }
}

function probesOf(grid: StructuredGrid, { probes, fields }: Options): LinearOutput[] {
  return cellProbes(grid, probes, {
    fields,
    taken: integralNames(fields),
    read: (cell, field) => ({
      entries: Int32Array.of(fields.length * cell + field),
      weights: Float64Array.of(1),
    }),
  })
}

function integralNames(fields: readonly string[]): string[] {
  return fields.length > 1 ? fields.map((field) => `integral.${field}`) : ['integral']
}

/** Of each field over the domain. */
function integrals(model: Model, names: readonly string[]): LinearOutput[] {
  const volumes = CONSERVATION.require(model)()
  return model.fields.map((field, k) => {
    const entries = fieldIndices(field)
    return { name: names[k], entries, weights: gather(volumes, entries) }
  })
}
