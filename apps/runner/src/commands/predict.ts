import { InputError, type ParameterValues } from '@subspan/core'
import { openRom } from '@subspan/study/node'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder } from '../session'

interface PredictFlags extends CommonFlags {
  readonly param?: readonly string[]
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
  const { registry, logger } = await openSession(flags)
  const rom = await openRom(registry, file)
  try {
    const prediction = rom.predict(parameters)
    const { warnings } = prediction
    for (const warning of warnings) logger.warn(warning)
    const folder = outputFolder(flags, file, '-prediction')
    await writeSolution(folder, { ...prediction, states: rom.states(prediction) })
    return printSolution(flags, logger, prediction, folder, {
      unknowns: rom.data.unknowns,
      warnings,
    })
  } finally {
    rom.dispose()
  }
}
