import { encodeRom, runStudy } from '@subspan/study'
import { writeTogether } from '@subspan/study/node/internal'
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
  const { summary } = await writeTogether(folder, { kind: 'study', logger }, async (files) => {
    const result = await withCase(name, (study) =>
      runStudy(registry, study, {
        ...sweepOptions(),
        onTrained: (data) => files.write(`${data.name}.rom`, encodeRom(data)),
      }),
    )
    for (const { rom } of result.summary.untrained ?? []) files.omit(`${rom}.rom`)
    if (flags.report) {
      const { writeStudyPages } = await import('../output/study-pages')
      await writeStudyPages(session, result, files)
    }
    await files.write('summary.json', `${JSON.stringify(result.summary, null, 2)}\n`)
    return result
  })
  printResult(flags, summary, () => formatRuns(summary))
  for (const warning of summary.warnings ?? []) logger.warn(warning)
  for (const { rom, timeParallel } of summary.runs)
    if (timeParallel) logger.note(`${rom}: ${describeTimeParallel(timeParallel)}`)
  logger.note(`Results are in ${folder}`)
  return summary.runs.some(({ status }) => status === 'ok') ? EXIT.done : EXIT.diverged
}
