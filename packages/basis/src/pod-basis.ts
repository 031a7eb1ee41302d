import {
  type BasisMethod,
  type BasisTraining,
  CONSTRAINT,
  type Constraint,
  fieldIndices,
  InputError,
  type Model,
  type Provider,
  SECOND_ORDER,
  type Services,
  type TrainedBasis,
  withinKey,
} from '@subspan/core'
import { column, copyMatrix, type Matrix, matrix, scaleRows } from '@subspan/linalg'
import * as z from 'zod'
import { couplesToRest, restrictProduct } from './block-product'
import { centringNoise } from './decomposition/centring'
import { hierarchicalPod, type SummaryTask, summarize } from './decomposition/hierarchical'
import { type Limits, requireModes } from './decomposition/truncation'
import { podWithinMemory } from './decomposition/within-memory'
import { applyInnerProduct, dualOf, namedInnerProduct, requireInnerProduct } from './inner-product'
import type { Pod, PodOptions } from './pod'
import { displacementTraining, liftBasis } from './second-order'
import {
  collectSnapshots,
  countOf,
  fieldScales,
  normalizeSnapshots,
  offsetOf,
  restrictSnapshots,
  type Snapshots,
  scaleSnapshots,
  snapshotSource,
  vectorScales,
} from './snapshots'

const DEFAULT_ENERGY = 0.999999
const OFFSETS = { none: 'zero', mean: 'fixed', initial: 'initial' } as const

const options = z.strictObject({
  modes: z.int().positive().optional().describe('Keep at most this many modes.'),
  energy: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe(
      `Keep the fewest modes that hold this share of the squared singular values. ${DEFAULT_ENERGY} if neither this nor \`modes\` is given.`,
    ),
  center: z
    .enum(['none', 'initial', 'mean'])
    .default('none')
    .describe(
      "The offset of the trial space: zero, each run's initial state, or the mean snapshot.",
    ),
  perField: z
    .boolean()
    .default(false)
    .describe('Decompose each field alone; `modes` and `energy` then apply to each.'),
  scale: z
    .enum(['none', 'rms', 'equal'])
    .default('none')
    .describe(
      'Divide each field, and its equations, by the root mean square of its centred snapshots; or give each scalar, vector and tensor `equal` energy.',
    ),
  normalize: z.boolean().default(false).describe('Scale each snapshot to unit length.'),
  snapshots: z
    .enum(['states', 'increments'])
    .default('states')
    .describe('Decompose the centred states, or the differences of successive states.'),
  innerProduct: z
    .string()
    .default('euclidean')
    .describe(
      'The product in which the modes are orthonormal: `euclidean`, `mass`, or one that the model names, such as `l2`, `h1` or `h1-0`.',
    ),
  hierarchical: z
    .boolean()
    .optional()
    .describe(
      'Have workers summarize each run, and merge the summaries in a tree. By default only on a cluster.',
    ),
  mergeTolerance: z
    .number()
    .nonnegative()
    .max(1)
    .default(1e-6)
    .describe(
      "What a summary may drop, as a share of the last mode's singular value. Modes move by about its square.",
    ),
})

type Options = z.output<typeof options>

/** Rows that are decomposed together: one field, or the whole state. */
interface Block {
  readonly label: string
  readonly rows?: Int32Array
}

export const podBasis: Provider<BasisMethod, typeof options> = {
  id: 'pod',
  summary: 'Proper orthogonal decomposition of the training snapshots.',
  citation:
    'Sirovich, "Turbulence and the dynamics of coherent structures", Quart. Appl. Math. 45, 1987.',
  options,
  create: (settings, services) => ({
    outline: {
      offset: OFFSETS[settings.center],
      perField: settings.perField,
      euclidean: settings.scale === 'none' && settings.innerProduct === 'euclidean',
      modesPerBlock: settings.modes,
    },
    maxModes(model) {
      // Refuses an unknown product before any computing.
      withinKey(['innerProduct'], () => namedInnerProduct(model, settings.innerProduct))
      const blocks = blocksOf(model, settings)
      const copies = usesDisplacements(model, settings) && !settings.perField ? 2 : 1
      return settings.modes && settings.modes * blocks.length * copies
    },
    train: (training) => trainDirectly(setUp(training, settings, services), services),
    distributed: {
      async train(training, workers) {
        const problem = setUp(training, settings, services)
        if (!(settings.hierarchical ?? workers.remote)) return trainDirectly(problem, services)
        const tolerance = settings.mergeTolerance
        const pods = problem.blocks.map(({ snapshots, options, limits }) =>
          hierarchicalPod(services, workers, snapshots, { ...options, tolerance }, limits),
        )
        return problem.finish(await Promise.all(pods))
      },
      work: (task) => summarize(services, task as SummaryTask),
    },
  }),
}

/** What there is to decompose, and the basis that follows from the results. */
interface Problem {
  readonly blocks: readonly { snapshots: Snapshots; options: PodOptions; limits: Limits }[]
  finish(pods: readonly Pod[]): TrainedBasis
}

function trainDirectly({ blocks, finish }: Problem, services: Services): TrainedBasis {
  return finish(
    blocks.map(({ snapshots, options, limits }) =>
      podWithinMemory(services, snapshotSource(snapshots), options, limits),
    ),
  )
}

function setUp(training: BasisTraining, settings: Options, services: Services): Problem {
  if (!usesDisplacements(training.model, settings) || training.innerProduct)
    return problemOf(training, settings, services)
  const { blocks, finish } = problemOf(displacementTraining(training), settings, services)
  return { blocks, finish: (pods) => liftBasis(finish(pods)) }
}

/** A named inner product is one of whole states. */
function usesDisplacements(model: Model, { innerProduct }: Options): boolean {
  return SECOND_ORDER.of(model) !== undefined && innerProduct === 'euclidean'
}

function blocksOf(model: Model, settings: Options): Block[] {
  const constraint = CONSTRAINT.of(model)
  if (constraint) return constrainedBlocks(model, constraint, settings)
  if (!settings.perField) return [{ label: 'all' }]
  return model.fields.map((field) => ({ label: field.name, rows: fieldIndices(field) }))
}

/** The constrained fields together, so that their modes keep the constraint; then the multipliers. */
function constrainedBlocks(
  { fields }: Model,
  { multipliers, fixedValues }: Constraint,
  { perField, scale, center }: Options,
): Block[] {
  const label = fields
    .filter(({ name }) => name !== multipliers.name)
    .map(({ name }) => name)
    .join(', ')
  if (perField || scale !== 'none') {
    throw new InputError(
      `A constraint ties ${label} together, so they cannot be decomposed or scaled apart.`,
      {
        path: [perField ? 'perField' : 'scale'],
        fix: `Remove this key: ${multipliers.name} has modes of its own in any case.`,
      },
    )
  }
  if (center === 'none' && fixedValues === 'constant') {
    throw new InputError('Only a centred basis keeps the boundary values of this model.', {
      path: ['center'],
      fix: 'Write "center: mean".',
    })
  }
  return [
    { label, rows: Int32Array.from({ length: multipliers.offset }, (_, i) => i) },
    { label: multipliers.name, rows: fieldIndices(multipliers) },
  ]
}

function scalesOf(
  snapshots: Snapshots,
  { model, scaleFields }: BasisTraining,
  { scale }: Options,
): Float64Array | undefined {
  if (scale === 'equal') return vectorScales(snapshots, model)
  return scaleFields || scale === 'rms' ? fieldScales(snapshots, model.fields) : undefined
}

function problemOf(training: BasisTraining, settings: Options, services: Services): Problem {
  const { linalg, logger } = services
  const { model, runs } = training
  const innerProduct = training.innerProduct ?? namedInnerProduct(model, settings.innerProduct)()
  const offset = offsetOf(runs, settings.center)
  let snapshots = collectSnapshots(runs, offset, settings.snapshots)
  const scale = scalesOf(snapshots, training, settings)
  const inverseScale = scale?.map((value) => 1 / value)
  if (inverseScale) snapshots = scaleSnapshots(snapshots, inverseScale)
  if (settings.normalize) snapshots = normalizeSnapshots(snapshots)
  requireInnerProduct(innerProduct, model.size)

  const { modes, energy = modes ? undefined : DEFAULT_ENERGY } = settings
  const blocks = blocksOf(model, settings).map(({ label, rows }) => {
    const part = rows ? restrictSnapshots(snapshots, rows) : snapshots
    const product = rows && innerProduct ? restrictProduct(innerProduct, rows) : innerProduct
    const count = part.pieces.reduce((sum, piece) => sum + countOf(piece), 0)
    return {
      label,
      rows,
      snapshots: part,
      options: { modes, energy, extendTo: training.extendTo, innerProduct: product },
      limits: { noise: centringNoise(part.subtracted, count, product) },
    }
  })

  function finish(pods: readonly Pod[]): TrainedBasis {
    const all = pods.map((pod, k) => ({ ...pod, label: blocks[k].label, rows: blocks[k].rows }))
    // A field that never leaves the offset needs no modes, but some field must have them.
    const parts = all.filter(({ rank }) => rank > 0)
    requireModes(parts[0] ?? all[0])
    for (const { label, rows, warnings } of parts) {
      for (const warning of warnings) logger.warn(rows ? `Field ${label}: ${warning}` : warning)
    }
    const scaledModes = assemble(model.size, parts, 0)
    // Modes of different blocks are orthogonal, unless the product couples the blocks.
    const weighted =
      innerProduct && parts.some(({ rows }) => rows && couplesToRest(innerProduct, rows))
        ? dualOf(linalg, scaledModes, innerProduct)
        : applyInnerProduct(innerProduct, scaledModes)
    return {
      modes: rescaled(scaledModes, scale),
      dual: rescaled(weighted, inverseScale),
      offset,
      ...(scale && { scale }),
      spectra: parts.map(({ label, singularValues, modes }) => ({
        label,
        singularValues,
        kept: modes.cols,
      })),
      extended: extension(model.size, parts, scale),
    }
  }

  return { blocks, finish }
}

/** Apart from `problemOf`, so that the closure does not keep the snapshots alive. */
function extension(
  size: number,
  parts: readonly (Block & Pod)[],
  scale?: Float64Array,
): TrainedBasis['extended'] {
  const kept = parts.reduce((sum, { modes }) => sum + modes.cols, 0)
  return (count) => rescaled(assemble(size, parts, Math.max(0, count - kept)), scale)
}

function rescaled(vectors: Matrix, factors: Float64Array | undefined): Matrix {
  return factors ? scaleRows(copyMatrix(vectors), factors) : vectors
}

/** The blocks' modes as one block-diagonal matrix, then the `extra` next most energetic ones. */
function assemble(size: number, parts: readonly (Block & Pod)[], extra: number): Matrix {
  const formed = parts.flatMap(({ rows, modes, extendedModes, singularValues }) =>
    Array.from({ length: extendedModes.cols }, (_, j) => ({
      rows,
      vector: column(extendedModes, j),
      singularValue: singularValues[j],
      kept: j < modes.cols,
    })),
  )
  const spare = formed.filter(({ kept }) => !kept).sort((a, b) => b.singularValue - a.singularValue)
  const chosen = [...formed.filter(({ kept }) => kept), ...spare.slice(0, extra)]
  const result = matrix(size, chosen.length)
  for (const [j, { rows, vector }] of chosen.entries()) {
    const target = column(result, j)
    if (!rows) target.set(vector)
    else for (let i = 0; i < rows.length; i++) target[rows[i]] = vector[i]
  }
  return result
}
