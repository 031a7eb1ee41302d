import { join } from 'node:path'
import type { SearchSummary } from '@subspan/core'
import { autoStudy } from '@subspan/study'
import { rebuildingCase, writeAtomically, writeRom } from '@subspan/study/node'
import type { AutoFlags } from '../auto-flags'
import { EXIT, type ExitStatus } from '../exit'
import { formatRuns } from '../output/runs-table'
import { formatSeconds, formatTable, printResult } from '../output/table'
import { openSession, outputFolder } from '../session'

function formatFront({ front, chosen }: SearchSummary): string {
  return formatTable(
    ['', 'method', 'validation error', 'online', 'settings'],
    front.map((trial) => [
      trial === chosen ? '*' : '',
      trial.method,
      trial.error?.toExponential(3) ?? '-',
      formatSeconds(trial.seconds ?? 0),
      trial.settings,
    ]),
  )
}

export default async function auto(name: string, flags: AutoFlags): Promise<ExitStatus> {
  const session = await openSession(flags, name)
  const { registry, logger, sweepOptions, withCase } = session
  const { tolerance, budget } = flags
  const folder = outputFolder(flags, name, '-auto')
  const { search, model } = await withCase(name, async (study, source) => {
    if (Object.keys(study.roms).length > 0)
      logger.note('The search ignores the "basis" and "roms" of the case.')
    const found = await autoStudy(registry, study, {
      ...sweepOptions(),
      tolerance,
      budget,
      onTrained: (data) => writeRom(join(folder, 'model.rom'), data),
    })
    const text = found.model && rebuildingCase(source, study, found.model.entry, folder)
    if (text) await writeAtomically(join(folder, 'model.yaml'), text)
    return found
  })
  const backend = registry.services.linalg.name
  const summary = { formatVersion: 1, backend, runs: [], ...model?.result.summary, search }
  await writeAtomically(join(folder, 'summary.json'), `${JSON.stringify(summary, null, 2)}\n`)
  printResult(flags, summary, () =>
    model ? `${formatFront(search)}\n\n${formatRuns(model.result.summary)}` : 'No model finished.',
  )
  logger.note(`Tried ${search.trials.length} models in ${formatSeconds(search.seconds)}.`)
  if (!search.met) logger.warn(`The tolerance ${tolerance} was not met.`)
  else if (search.outOfTime)
    logger.note('The budget ran out; a larger one may find a faster model.')
  for (const line of search.advice) logger.warn(line)
  if (model && flags.report) {
    const { writeStudyPages } = await import('../output/study-pages')
    await writeStudyPages(session, model.result, folder, search)
  }
  logger.note(`Results are in ${folder}`)
  return search.met ? EXIT.done : EXIT.diverged
}
