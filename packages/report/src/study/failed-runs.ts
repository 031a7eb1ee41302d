import type { StudyResult } from '@subspan/study'
import { type Column, section, table } from '../page/blocks'
import { counted, formatParameters } from '../page/format'
import { type Content, html } from '../page/html'

type FailedRun = NonNullable<StudyResult['summary']['failedRuns']>[number]

const COLUMNS: readonly Column<FailedRun>[] = [
  { heading: 'Parameters', text: true, cell: ({ parameters }) => formatParameters(parameters) },
  {
    heading: 'Cause',
    text: true,
    cell: ({ cause }) =>
      html`<div class="bad" style="white-space:pre-wrap;min-width:30ch">${cause}</div>`,
  },
  { heading: 'Folder', text: true, cell: ({ folder }) => folder },
]

/** The runs of the user's solver that the study went on without. */
export function failedRunsSection({ summary }: StudyResult): Content {
  const { failedRuns = [] } = summary
  if (failedRuns.length === 0) return undefined
  const introduction = `The study went on without ${counted(failedRuns.length, 'run')} of the solver.`
  return section('Failed runs', introduction, table(COLUMNS, failedRuns))
}
