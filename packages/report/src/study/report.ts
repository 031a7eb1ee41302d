import type { SearchSummary, StudyResult } from '@subspan/study'
import { wholePage } from '../page/blocks'
import { html } from '../page/html'
import type { ViewerOptions } from '../scene/pictures'
import { contextOf } from './context'
import { estimatesSection } from './estimates'
import { failedRunsSection } from './failed-runs'
import { errorSection, outputSection } from './histories'
import { headline, resultsSection } from './overview'
import { searchSection } from './search'
import { solutionSection } from './solutions'
import { guessSection } from './steady'
import { trainingSection } from './training'

interface ReportOptions extends ViewerOptions {
  /** The name of a live page that lies beside the report. */
  readonly livePage?: string
  /** The search that chose the study's model. */
  readonly search?: SearchSummary
}

/** A study as one self-contained HTML page. */
export function renderReport(
  result: StudyResult,
  { livePage, search, viewerScript }: ReportOptions = {},
): string {
  const context = contextOf(result, viewerScript)
  const details =
    result.tests.length > 0 &&
    result.roms.length > 0 &&
    html`<div style="margin-top:28px">${context.choices.menus}
      ${[solutionSection, errorSection, outputSection, trainingSection].map((part) => part(context))}</div>`
  return wholePage({ kind: 'report', title: result.name, description: result.description }, [
    headline(context, livePage),
    search && searchSection(search),
    resultsSection(context),
    failedRunsSection(result),
    estimatesSection(context),
    guessSection(context),
    details,
    details && context.pictures.scripts(),
  ])
}
