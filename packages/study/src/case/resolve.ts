import {
  BASIS,
  type Dataset,
  ESTIMATOR,
  HYPERREDUCTION,
  InputError,
  type KeyPath,
  type Kind,
  MODEL,
  type Model,
  type ParameterValues,
  type Part,
  type PartSpec,
  PROJECTION,
  type Registry,
  STABILIZER,
  SURROGATE,
  savedCount,
  type TimeGrid,
  validate,
  withinKey,
} from '@subspan/core'
import type { FullRun } from '../results/simulation'
import type { RomRecipe } from '../rom/recipe'
import { holdBack } from '../runs/hold-back'
import type { CaseRuns } from '../simulation/case-runs'
import { resolvePoints } from './case-points'
import { checkIntegrator, checkRecipe } from './check'
import { checkEstimator } from './check-estimator'
import { runsOfDataset } from './data'
import { DEFAULT_BASIS, SURROGATE_PROJECTION } from './defaults'
import { type FileOpener, refuseFiles, resolveWithFiles } from './files'
import { type GreedySearch, resolveGreedy } from './greedy'
import { resolveOrigin, timingOfData } from './origin'
import type { Ranges } from './range'
import { type CaseEntry, type CaseInput, caseSchema, type RomEntry } from './schema'
import { type CaseSolver, namesSolver, resolveSolver } from './solver'
import { resolveOwnTime, resolveSpinUp, type Timing } from './time'
import { pointsOf, variedParameters } from './varied'

/** A case that has passed every check, with all defaults filled in. Plain data. */
export interface Case {
  readonly name: string
  readonly description?: string
  readonly model: PartSpec
  readonly integrator: PartSpec
  readonly grid: TimeGrid
  /** A run at the model's own parameters, whose last state every other run starts from. */
  readonly spinUp?: Timing
  readonly train: readonly ParameterValues[]
  /** If set, `train` holds candidates, of which only some are run. */
  readonly greedy?: GreedySearch
  readonly test: readonly ParameterValues[]
  /** The runs at those points, if the case brings its own. Large ones are on disk. */
  readonly data?: CaseRuns<FullRun>
  /** Set if the model is a program that is run whole. Until it has run, the model and times only hold its place. */
  readonly solver?: CaseSolver
  /** Further points for the evidence, if the case names them. */
  readonly validation?: readonly ParameterValues[]
  /** If set, `train` is only a first design within it. */
  readonly range?: Ranges
  /** The `error.worst` that the reduced models are made for. */
  readonly accuracy?: number
  readonly roms: Readonly<Record<string, RomRecipe>>
}

const FILE_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._+=-]{0,99}$/u
/** The most numbers that one typed array holds. */
const MAX_SAVED_VALUES = 2 ** 32

/** How a case reaches what lies outside it. */
interface Surroundings {
  readonly defaultName: string
  /** Opens the files that the case names; their content becomes part of the result. */
  readonly open: FileOpener
  /** The snapshots under `data`, if they have been read. */
  readonly dataset?: Dataset
}

/**
 * Validates a case against the registry and fills in its defaults, without computing anything long.
 * It reads no file: `openCase` of `@subspan/study/node` does.
 *
 * @throws InputError with the path of the key at fault.
 */
export function resolveCase(registry: Registry, input: CaseInput): Promise<Case> {
  return resolveCaseIn(registry, input, { defaultName: 'case', open: refuseFiles })
}

export async function resolveCaseIn(
  registry: Registry,
  input: unknown,
  { defaultName, open, dataset }: Surroundings,
): Promise<Case> {
  const entry = validate(caseSchema, input)
  if (namesSolver(registry, entry)) return resolveSolverCase(registry, entry, { defaultName, open })
  const { spec, timing, data: given } = await resolveOrigin(registry, entry, open, dataset)
  const spinUp = await withinKey(
    ['spinUp'],
    async () => entry.spinUp && resolveSpinUp(registry, entry.spinUp, timing),
  )
  const basis = await resolveBasis(registry, open, entry)
  const model = await withinKey(['model'], () => registry.create(MODEL, spec))
  try {
    checkStorage(model, timing.grid)
    const subject = { model, modelId: spec.use }
    checkIntegrator(registry, ['time'], timing.integrator, subject)
    if (spinUp) checkIntegrator(registry, ['spinUp'], spinUp.integrator, subject)
    const runs = given && withinKey(['data'], () => runsOfDataset(given, model, timing.grid))
    const data = runs && withinKey(['data'], () => holdBack(runs, entry.data?.test ?? 0))
    const points = data
      ? { train: pointsOf(data.train), test: pointsOf(data.test) }
      : await withinKey(['parameters'], () =>
          resolvePoints(registry, open, entry.parameters, model),
        )
    const { train, test } = points
    const roms: Record<string, RomRecipe> = {}
    for (const [name, rom] of Object.entries(entry.roms)) {
      roms[name] = await withinKey(['roms', name], async () => {
        checkName(name, Object.keys(roms))
        const recipe = await resolveRom(registry, open, rom, timing, basis)
        await checkRecipe(registry, recipe, {
          ...subject,
          runs: train.length,
          snapshotsPerRun: savedCount(timing.grid),
          varied: variedParameters([...train, ...test]),
          sameStart: spinUp !== undefined,
        })
        await checkEstimator(registry, recipe, subject, { ...timing, train })
        return recipe
      })
    }
    const search = entry.parameters.greedy
    const greedy =
      search &&
      (await withinKey(['parameters', 'greedy'], () =>
        resolveGreedy(registry, search, train, roms, subject),
      ))
    return {
      ...titleOf(entry, defaultName),
      model: spec,
      ...timing,
      ...(spinUp && { spinUp }),
      ...points,
      ...(greedy && { greedy }),
      ...(data && { data }),
      roms,
    }
  } finally {
    model.dispose?.()
  }
}

function titleOf(
  entry: CaseEntry,
  defaultName: string,
): Pick<Case, 'name' | 'description' | 'accuracy'> {
  const { name = defaultName, description, accuracy } = entry
  return {
    name,
    ...(description && { description }),
    ...(accuracy && { accuracy: shareOf(accuracy) }),
  }
}

function resolveBasis(
  registry: Registry,
  open: FileOpener,
  { basis }: CaseEntry,
): Promise<PartSpec> {
  return withinKey(['basis'], () =>
    resolveWithFiles(registry, open, BASIS, withDefaultId(basis, DEFAULT_BASIS)),
  )
}

async function resolveSolverCase(
  registry: Registry,
  entry: CaseEntry,
  { defaultName, open }: Surroundings,
): Promise<Case> {
  const solver = await resolveSolver(registry, entry, open)
  const timing = timingOfData(registry, Float64Array.of(0, 1))
  const basis = await resolveBasis(registry, open, entry)
  const roms: Record<string, RomRecipe> = {}
  for (const [name, rom] of Object.entries(entry.roms)) {
    roms[name] = await withinKey(['roms', name], () => {
      checkName(name, Object.keys(roms))
      return resolveRom(registry, open, { ...rom, time: undefined }, timing, basis)
    })
  }
  const points = await withinKey(['parameters'], () =>
    resolvePoints(registry, open, entry.parameters, solver),
  )
  return { ...titleOf(entry, defaultName), model: solver.spec, ...timing, ...points, solver, roms }
}

/** The case of a solver that is run whole, with the fields and times that these first runs have. */
export async function caseAfterRuns(
  registry: Registry,
  study: Case & { solver: CaseSolver },
  dataset: Dataset,
): Promise<Case> {
  const { entry, open, parameters } = study.solver
  const input = { ...entry, data: { snapshots: 'runs', test: 0 } }
  const { model, integrator, grid, roms } = await resolveCaseIn(registry, input, {
    defaultName: study.name,
    open,
    dataset,
  })
  return { ...study, model: { ...model, parameters }, integrator, grid, roms }
}

function shareOf(value: number | string): number {
  return typeof value === 'number' ? value : Number.parseFloat(value) / 100
}

function withDefaultId(entry: string | { use?: string | undefined }, base: PartSpec): Part {
  if (typeof entry === 'string') return entry
  return entry.use ? { ...entry, use: entry.use } : { ...base, ...entry, use: base.use }
}

function checkStorage({ size }: Model, grid: TimeGrid): void {
  if (size * savedCount(grid) < MAX_SAVED_VALUES) return
  const gigabytes = Math.round((8 * size * savedCount(grid)) / 1e9)
  throw new InputError(
    `One run would save ${gigabytes} GB of states, and the limit is 2^32 numbers.`,
    {
      path: ['time'],
      fix: 'Raise "saveEvery".',
    },
  )
}

function checkName(name: string, earlier: readonly string[]): void {
  if (!FILE_NAME.test(name)) {
    throw new InputError('This name cannot be a file name.', {
      fix: 'Use letters, digits, spaces and . _ + = -, from a letter or digit.',
    })
  }
  const twin = earlier.find((other) => other.toLowerCase() === name.toLowerCase())
  if (twin)
    throw new InputError(`On some systems this is the same file name as "${twin}".`, {
      fix: 'Rename one.',
    })
}

export async function resolveRom(
  registry: Registry,
  open: FileOpener,
  entry: RomEntry,
  timing: Timing,
  basis: PartSpec,
): Promise<RomRecipe> {
  const resolve = (path: KeyPath, kind: Kind, part: Part): Promise<PartSpec> =>
    withinKey(path, () => resolveWithFiles(registry, open, kind, part))
  const { time, hyperreduction, windows, significantBits } = entry

  async function resolveProjection(): Promise<PartSpec> {
    const { projection, surrogate } = entry
    if (projection && !surrogate) return resolve(['projection'], PROJECTION, projection)
    if (projection || !surrogate)
      throw new InputError('A reduced model needs a "projection" or a "surrogate".', {
        fix: 'Give one of them.',
      })
    const method = await resolve(['surrogate'], SURROGATE, surrogate)
    return registry.resolve(PROJECTION, { use: SURROGATE_PROJECTION, method })
  }

  return {
    projection: await resolveProjection(),
    ...(hyperreduction && {
      hyperreduction: await resolve(['hyperreduction'], HYPERREDUCTION, hyperreduction),
    }),
    stabilization: await Promise.all(
      entry.stabilization.map((part, i) => resolve(['stabilization', i], STABILIZER, part)),
    ),
    ...(entry.estimator && { estimator: await resolve(['estimator'], ESTIMATOR, entry.estimator) }),
    basis: entry.basis ? await resolve(['basis'], BASIS, withDefaultId(entry.basis, basis)) : basis,
    ...(time ? await withinKey(['time'], () => resolveOwnTime(registry, time, timing)) : timing),
    windows: typeof windows === 'number' ? { count: windows, overlap: 1 } : windows,
    ...(significantBits && { significantBits }),
  }
}
