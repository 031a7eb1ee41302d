import { renderReport } from '@subspan/report'
import { bestRom } from '@subspan/report/internal'
import type { SearchSummary, StudyResult } from '@subspan/study'
import { onlineBytes } from '@subspan/study/internal'
import { type FileSet, readRom } from '@subspan/study/node/internal'
import { buildLivePage } from '../live/build-page'
import { viewerScript } from '../live/viewer-script'
import type { Session } from '../session'

const LIVE_PAGE = 'live.html'
/** A larger page takes long enough that it should be asked for. */
const MOST_ONLINE_BYTES = 20e6

/** The live page of the best model. A study is worth having without one. */
async function tryLivePage(
  session: Session,
  result: StudyResult,
  files: FileSet,
): Promise<string | undefined> {
  const best = bestRom(result)
  if (best === undefined) return undefined
  try {
    const data = await readRom(files.draftOf(`${best}.rom`))
    if (onlineBytes(data) > MOST_ONLINE_BYTES)
      throw new Error('It would be large; `subspan export` writes it.')
    return (await buildLivePage(session, data)).html
  } catch (error) {
    session.logger.note(
      `There is no live page for ${best}. ${error instanceof Error ? error.message : error}`,
    )
    return undefined
  }
}

/** Writes `report.html`, and the live page that it links to. */
export async function writeStudyPages(
  session: Session,
  result: StudyResult,
  files: FileSet,
  search?: SearchSummary,
): Promise<void> {
  const bar = session.registry.services.progress.start('Report')
  try {
    const html = await tryLivePage(session, result, files)
    if (html) await files.write(LIVE_PAGE, html)
    const livePage = html ? LIVE_PAGE : undefined
    await files.write('report.html', renderReport(result, { livePage, search, viewerScript }))
  } finally {
    bar.finish()
  }
}
