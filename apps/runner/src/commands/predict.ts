import { InputError, type Model, matchHeading, type ParameterValues } from '@subspan/core'
import { unknownsOf } from '@subspan/study/internal'
import { type OpenRomOptions, openRom } from '@subspan/study/node'
import { writeTogether } from '@subspan/study/node/internal'
import { THREADS } from '../executors'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { doubtsOf } from '../output/estimate-columns'
import { solutionWithin, type ViewFlags, viewOf } from '../output/prediction-view'
import { PREDICTION_FILES, sceneOf, writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder } from '../session'
import type { TableFlags } from '../snapshot-flags'

interface PredictFlags extends CommonFlags, TableFlags, ViewFlags, OpenRomOptions {
  readonly at?: readonly string[]
  readonly param?: readonly string[]
  readonly params?: string
  readonly vtk?: boolean
  readonly into?: string
  readonly force?: boolean
}

function parseParameters(settings: readonly string[]): ParameterValues {
  const entries = settings.map((setting) => {
    const [, name, text] = /^([^=]+)=(.*\S.*)$/.exec(setting) ?? []
    if (Number.isFinite(Number(text))) return [name.trim(), Number(text)]
    throw new InputError(`Cannot read "${setting}".`, {
      file: '--param',
      fix: 'Write it as name=number.',
    })
  })
  return Object.fromEntries(entries)
}

/** A parameter that was headed `speed [m/s]` may be given as `speed`. */
function withModelNames(given: ParameterValues, { parameters }: Model): ParameterValues {
  const entries = Object.entries(given).map(([name, value]) => {
    const matches = matchHeading(name, Object.keys(parameters))
    return [matches.length === 1 ? matches[0] : name, value]
  })
  return Object.fromEntries(entries)
}

/** On a cluster `--time` is the limit of a task, as it is for every command. */
function withTimes({ time, at = [], ...flags }: PredictFlags): PredictFlags {
  const given = (time ?? []) as readonly string[]
  const isLimit = flags.executor !== undefined && flags.executor !== THREADS
  const times = [...(isLimit ? [] : given), ...at].map((text) => {
    if (text.trim() && Number.isFinite(Number(text))) return Number(text)
    throw new InputError(`Cannot read "${text}".`, { file: '--time', fix: 'Give a number.' })
  })
  return { ...flags, ...(isLimit && { time: given.at(-1) }), ...(times.length > 0 && { times }) }
}

function checkCombination(flags: PredictFlags): void {
  if (flags.executor && !flags.params)
    throw new InputError('An executor spreads the rows of a table, and there is none.', {
      fix: 'Give --params, or leave --executor out.',
    })
  const tableFlag = (flags.decimal && '--decimal') || (flags.header && '--header')
  if (tableFlag && !flags.params)
    throw new InputError(`${tableFlag} says how to read a table, and there is none.`, {
      fix: `Give --params, or leave ${tableFlag} out.`,
    })
  if (flags.into !== undefined && flags.params)
    throw new InputError('A case takes one prediction, and --params makes many.', {
      file: '--into',
      fix: 'Give the parameters with --param.',
    })
  if (flags.force && flags.into === undefined)
    throw new InputError('--force lets --into replace files, and there is no --into.', {
      fix: 'Give --into, or leave --force out.',
    })
}

export default async function predict(file: string, typed: PredictFlags): Promise<ExitStatus> {
  const flags = withTimes(typed)
  const named = parseParameters(flags.param ?? [])
  checkCombination(flags)
  const session = await openSession(flags)
  const { registry, logger } = session
  const rom = await openRom(registry, file, flags)
  try {
    const parameters = withModelNames(named, rom.model)
    const scene = flags.vtk ? sceneOf(rom.model) : undefined
    const view = viewOf(rom.model, flags)
    const folder = outputFolder(flags, file, '-prediction')
    if (flags.params) {
      const { predictTableFile } = await import('../table-predictions')
      return await predictTableFile(session, flags, rom, {
        file: flags.params,
        parameters,
        folder,
        scene,
        view,
      })
    }
    const prediction = rom.predict(parameters)
    const warnings = doubtsOf(prediction)
    for (const warning of warnings) logger.warn(warning)
    if (prediction.trust.verdict === 'unknown') logger.note(prediction.trust.reasons.join(' '))
    const solution = solutionWithin(rom, prediction, view)
    const { into, force } = flags
    const restart =
      into === undefined
        ? undefined
        : (await import('../predict-into')).prepareRestart(rom, prediction, solution, {
            into,
            force,
            hasTimes: view.times !== undefined,
          })
    await writeTogether(folder, PREDICTION_FILES, (files) => writeSolution(files, solution, scene))
    await restart?.write(logger)
    const { times, outputs } = solution
    return printSolution(flags, logger, rom.model, { ...prediction, times, outputs }, folder, {
      unknowns: unknownsOf(rom.model),
      warnings: [...warnings, ...(restart?.warnings ?? [])],
      into: restart?.folders,
    })
  } finally {
    rom.dispose()
  }
}
