import { type Check, type Paper, reproduce, selectPapers } from '@subspan/reproductions'
import { asset } from '../assets'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { formatNumber, formatTable, printResult } from '../output/table'
import { openSession } from '../session'

interface Outcome {
  readonly paper: Paper
  readonly checks: readonly Check[]
}

function formatOutcome({ paper, checks }: Outcome): string {
  const table = formatTable(
    ['check', 'published', 'reference', 'computed', 'criterion', 'status'],
    checks.map(({ name, published, reference, computed, criterion, status }) => [
      name,
      ...[published, reference, computed].map((value) => formatNumber(value)),
      criterion,
      status,
    ]),
  )
  const reasons = checks
    .filter(({ reason }) => reason)
    .map(({ name, reason }) => `${name}: ${reason}`)
  return [`${paper.id}  ${paper.citation}`, table, ...reasons].join('\n\n')
}

export default async function reproduceCommand(
  ids: string[],
  flags: CommonFlags,
): Promise<ExitStatus> {
  const papers = selectPapers(ids)
  // The experiments run hundreds of small studies, whose own progress would be noise.
  const { registry, sweepOptions } = await openSession({ ...flags, quiet: true })
  const options = sweepOptions()
  const outcomes: Outcome[] = []
  for (const paper of papers) {
    if (!flags.quiet) process.stderr.write(`Paper ${paper.id}, ${paper.aliases[0]}...\n`)
    outcomes.push({
      paper,
      checks: await reproduce(registry, paper, asset('reproductions'), options),
    })
  }
  const checks = outcomes.flatMap((outcome) =>
    outcome.checks.map((check) => ({ paper: outcome.paper.id, ...check })),
  )
  const count = (status: Check['status']): number =>
    checks.filter((check) => check.status === status).length
  const tally = `${count('pass')} checks pass, ${count('fail')} fail, ${count('differs')} differ from the paper for a known reason.`
  printResult(flags, { checks }, () => [...outcomes.map(formatOutcome), tally].join('\n\n'))
  return count('fail') > 0 ? EXIT.failed : EXIT.done
}
