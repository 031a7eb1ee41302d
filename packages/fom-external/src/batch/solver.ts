import { join, resolve } from 'node:path'
import { InputError, type ParameterValues, type Solver, type SolverRun } from '@subspan/core'
import { parseParameters } from '@subspan/expression'
import { copyTemplate } from './copy'
import { explained } from './file-faults'
import { failureOf } from './judge'
import { type Launch, launch } from './launch'
import { type Lock, lockRun } from './lock'
import { foamLogs } from './openfoam'
import { type BatchOptions, batchOptions, convergenceRule, resultFiles } from './options'
import { checkPlaceholders, fill, type Placeholder, placeholdersIn } from './placeholders'
import {
  digestOf,
  finishedRun,
  LOG,
  markFinished,
  removeRun,
  runName,
  seriesName,
} from './run-folder'
import { contentOf, readTemplate, type TemplateEntry } from './template'

/** All that makes a run, but for the values. */
interface Recipe {
  readonly entries: readonly TemplateEntry[]
  readonly words: readonly string[]
  readonly variables: readonly (readonly [name: string, value: string])[]
  readonly converged?: RegExp | false
  readonly timeout?: number
  readonly digest: string
}

/** One run to make. */
interface Point {
  readonly values: ParameterValues
  readonly folder: string
}

async function readRecipe(options: BatchOptions): Promise<Recipe> {
  const words = options.run.map(String)
  if (!words[0]) throw new InputError('The command names no program.', { path: ['run'] })
  const converged = convergenceRule(options)
  const variables = Object.keys(options.env)
    .sort()
    .map((name) => [name, String(options.env[name])] as const)
  const entries = await readTemplate(options.template)
  const digest = digestOf([contentOf(entries), words, variables, options.converged])
  return { entries, words, variables, converged, timeout: options.timeout, digest }
}

function placeholdersOf({ entries, words, variables }: Recipe): Placeholder[] {
  const inOption = (text: string, ...path: (string | number)[]): Placeholder[] =>
    placeholdersIn(text).map(({ name }) => ({ name, place: { path } }))
  const inFile = (text: string, file: string): Placeholder[] =>
    placeholdersIn(text).map(({ name, line }) => ({ name, place: { file, line } }))
  return [
    ...entries.flatMap((entry) =>
      entry.kind === 'file' ? inFile(entry.fillable?.text ?? '', entry.source) : [],
    ),
    ...words.flatMap((word, k) => inOption(word, 'run', k)),
    ...variables.flatMap(([name, value]) => inOption(value, 'env', name)),
  ]
}

function withDefaults(given: ParameterValues, defaults: ParameterValues): ParameterValues {
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(defaults, name))
      throw new InputError(`The solver has no parameter ${JSON.stringify(name)}.`)
    if (!Number.isFinite(value)) throw new InputError(`The parameter "${name}" is ${value}.`)
  }
  return { ...defaults, ...given }
}

function launchOf({ words, variables, timeout }: Recipe, point: Point, lock: Lock): Launch {
  const { values, folder } = point
  const filled = variables.map(([name, value]) => [name, fill(value, values)])
  return {
    words: words.map((word) => fill(word, values)),
    // OpenFOAM takes its case from PWD.
    env: { ...process.env, PWD: folder, ...Object.fromEntries(filled) },
    folder,
    log: join(folder, LOG),
    lock: lock.file,
    timeout,
  }
}

/** Undefined if the lock was lost on the way, so that the folder may hold another's work. */
async function runLocked(
  recipe: Recipe,
  point: Point,
  lock: Lock,
  signal?: AbortSignal,
): Promise<SolverRun | undefined> {
  const { folder, values } = point
  await removeRun(folder)
  await copyTemplate(recipe.entries, folder, values, signal)
  const copy = { folder, entries: recipe.entries, logs: await foamLogs(folder) }
  const job = launchOf(recipe, point, lock)
  const ending = await launch(job, signal)
  signal?.throwIfAborted()
  if (!(await lock.isHeld())) return undefined
  const run = { folder, log: job.log, seconds: ending.seconds }
  const failure = await failureOf(job, ending, copy, recipe.converged)
  if (failure) return { ...run, failure }
  await markFinished(run, recipe.digest)
  return run
}

/** Of two calls at once, the second waits and takes the first's run, which its caller may be reading. */
async function makeRun(recipe: Recipe, point: Point, signal?: AbortSignal): Promise<SolverRun> {
  for (let isRetry = false; ; isRetry = true) {
    const lock = await lockRun(point.folder, signal)
    try {
      const shared = isRetry || lock.hasWaited
      const made = shared ? await finishedRun(point.folder, recipe.digest) : undefined
      const run = made ?? (await runLocked(recipe, point, lock, signal))
      if (run) return run
    } finally {
      await lock.release()
    }
  }
}

/** Reads and checks the template. An aborted run rejects with the signal's reason. */
export async function batchSolver(options: BatchOptions): Promise<Solver> {
  const results = resultFiles(options)
  const keys = ['use', ...Object.keys(batchOptions.shape)]
  const parameters = await parseParameters(options.parameters, keys)
  const recipe = await readRecipe(options)
  checkPlaceholders(placeholdersOf(recipe), Object.keys(parameters))
  const { digest } = recipe
  const series = seriesName(resolve(options.template), digest)

  function pointAt(given: ParameterValues, within: string): Point {
    const values = withDefaults(given, parameters)
    return { values, folder: resolve(within, series, runName(values)) }
  }

  return {
    parameters,
    results,
    digest,
    find: async (given, within) => finishedRun(pointAt(given, within).folder, digest),
    async run(given, within, signal) {
      try {
        return await makeRun(recipe, pointAt(given, within), signal)
      } catch (error) {
        throw explained(error, within)
      }
    },
  }
}
