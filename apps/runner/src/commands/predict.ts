import { InputError, type ParameterValues } from '@subspan/core'
import { type OpenRomOptions, openRom } from '@subspan/study/node'
import { writeTogether } from '@subspan/study/node/internal'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { doubtsOf } from '../output/estimate-columns'
import { PREDICTION_FILES, sceneOf, statesOf, writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder } from '../session'
import type { TableFlags } from '../snapshot-flags'

interface PredictFlags extends CommonFlags, TableFlags, OpenRomOptions {
  readonly param?: readonly string[]
  readonly params?: string
  readonly vtk?: boolean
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

export default async function predict(file: string, flags: PredictFlags): Promise<ExitStatus> {
  const parameters = parseParameters(flags.param ?? [])
  if (flags.executor && !flags.params)
    throw new InputError('An executor spreads the rows of a table, and there is none.', {
      fix: 'Give --params, or leave --executor out.',
    })
  if (flags.decimal && !flags.params)
    throw new InputError('--decimal says how to read a table, and there is none.', {
      fix: 'Give --params, or leave --decimal out.',
    })
  const session = await openSession(flags)
  const { registry, logger } = session
  const rom = await openRom(registry, file, flags)
  try {
    const scene = flags.vtk ? sceneOf(rom.model) : undefined
    const folder = outputFolder(flags, file, '-prediction')
    if (flags.params) {
      const { predictTableFile } = await import('../table-predictions')
      return await predictTableFile(session, flags, rom, {
        file: flags.params,
        parameters,
        folder,
        scene,
      })
    }
    const prediction = rom.predict(parameters)
    const warnings = doubtsOf(prediction)
    for (const warning of warnings) logger.warn(warning)
    if (prediction.trust.verdict === 'unknown') logger.note(prediction.trust.reasons.join(' '))
    const solution = { ...prediction, states: statesOf(rom, prediction) }
    await writeTogether(folder, PREDICTION_FILES, (files) => writeSolution(files, solution, scene))
    return printSolution(flags, logger, rom.model, prediction, folder, {
      unknowns: rom.data.unknowns,
      warnings,
    })
  } finally {
    rom.dispose()
  }
}
