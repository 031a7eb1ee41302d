import { autoStudy, encodeRom, type SearchSummary } from '@subspan/study'
import { percent } from '@subspan/study/internal'
import { rebuildingCase, writeTogether } from '@subspan/study/node/internal'
import type { AutoFlags } from '../auto-flags'
import { EXIT, type ExitStatus } from '../exit'
import { formatRuns } from '../output/runs-table'
import { formatSeconds, formatTable, printResult } from '../output/table'
import { openSession, outputFolder } from '../session'

const IGNORED = ['basis', 'roms']

function formatFront({ front, chosen, measure }: SearchSummary): string {
  return formatTable(
    ['', 'method', `${measure} error`, 'online', 'settings'],
    front.map((trial) => [
      trial === chosen ? '*' : '',
      trial.method,
      trial.error?.toExponential(2) ?? '-',
      formatSeconds(trial.seconds ?? 0),
      trial.settings,
    ]),
  )
}

export default async function auto(name: string, flags: AutoFlags): Promise<ExitStatus> {
  const session = await openSession(flags, name)
  const { registry, logger, sweepOptions, withCase } = session
  const { accuracy, tolerance, runs, family, budget } = flags
  const folder = outputFolder(flags, name, '-auto')
  const backend = registry.services.linalg.name
  const { model, summary } = await withCase(
    name,
    (study, source) =>
      writeTogether(folder, { kind: 'study', logger }, async (files) => {
        if (IGNORED.some((key) => key in (source.content as object)))
          logger.note('The search ignores the "basis" and "roms" of the case.')
        const { search, model } = await autoStudy(registry, study, {
          ...sweepOptions(),
          accuracy,
          tolerance,
          runs,
          family,
          budget,
          onTrained: (data) => files.write('model.rom', encodeRom(data)),
        })
        if (model)
          await files.write(
            'model.yaml',
            rebuildingCase(source, study, { ...model, accuracy: search.accuracy }, folder),
          )
        else files.omit('model.rom')
        if (model && flags.report) {
          const { writeStudyPages } = await import('../output/study-pages')
          await writeStudyPages(session, model.result, files, search)
        }
        const summary = { formatVersion: 1, backend, runs: [], ...model?.result.summary, search }
        await files.write('summary.json', `${JSON.stringify(summary, null, 2)}\n`)
        return { model, summary }
      }),
    IGNORED,
  )
  const { search } = summary
  printResult(flags, summary, () =>
    model ? `${formatFront(search)}\n\n${formatRuns(model.result.summary)}` : 'No model finished.',
  )
  logger.note(
    `Tried ${search.trials.length} models in ${formatSeconds(search.seconds)}, with ${search.runs} full runs.`,
  )
  for (const warning of model?.result.summary.warnings ?? []) logger.warn(warning)
  const bounds = [
    search.accuracy && `accuracy of ${percent(search.accuracy)}`,
    tolerance && `tolerance ${tolerance}`,
  ]
  if (!search.met) logger.warn(`The ${bounds.filter(Boolean).join(' or the ')} was not met.`)
  else if (search.outOfTime)
    logger.note('The budget ran out; a larger one may find a faster model.')
  for (const line of search.advice) logger.warn(line)
  logger.note(`Results are in ${folder}`)
  return search.met ? EXIT.done : EXIT.diverged
}
