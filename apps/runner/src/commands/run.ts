import { join } from 'node:path'
import { runStudy } from '@subspan/study'
import { writeAtomically, writeRom } from '@subspan/study/node'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { formatRuns } from '../output/runs-table'
import { describeTimeParallel } from '../output/solution-summary'
import { printResult } from '../output/table'
import { openSession, outputFolder } from '../session'

export default async function run(name: string, flags: CommonFlags): Promise<ExitStatus> {
  const session = await openSession(flags, name)
  const { registry, logger, sweepOptions, withCase } = session
  const folder = outputFolder(flags, name)
  const result = await withCase(name, (study) =>
    runStudy(registry, study, {
      ...sweepOptions(),
      onTrained: (data) => writeRom(join(folder, `${data.name}.rom`), data),
    }),
  )
  const { summary } = result
  await writeAtomically(join(folder, 'summary.json'), `${JSON.stringify(summary, null, 2)}\n`)
  printResult(flags, summary, () => formatRuns(summary))
  for (const { rom, timeParallel } of summary.runs)
    if (timeParallel) logger.note(`${rom}: ${describeTimeParallel(timeParallel)}`)
  if (flags.report) {
    const { writeStudyPages } = await import('../output/study-pages')
    await writeStudyPages(session, result, folder)
  }
  logger.note(`Results are in ${folder}`)
  return summary.runs.some(({ status }) => status === 'ok') ? EXIT.done : EXIT.diverged
}
