import { join } from 'node:path'
import type { SearchSummary, StudyResult } from '@subspan/core'
import { bestRom, renderReport } from '@subspan/report'
import { onlineBytes } from '@subspan/study/light'
import { readRom, writeAtomically } from '@subspan/study/node'
import { writeLivePage } from '../live/write-page'
import type { Session } from '../session'

const LIVE_PAGE = 'live.html'
/** A larger page takes long enough that it should be asked for. */
const MOST_ONLINE_BYTES = 20e6

/** Whether the best model now has a live page. A study is worth having without one. */
async function tryLivePage(
  session: Session,
  result: StudyResult,
  folder: string,
): Promise<boolean> {
  const best = bestRom(result)
  if (best === undefined) return false
  try {
    const data = await readRom(join(folder, `${best}.rom`))
    if (onlineBytes(data) > MOST_ONLINE_BYTES)
      throw new Error('It would be large; `subspan export` writes it.')
    await writeLivePage(session, data, join(folder, LIVE_PAGE))
    return true
  } catch (error) {
    session.logger.note(
      `There is no live page for ${best}. ${error instanceof Error ? error.message : error}`,
    )
    return false
  }
}

/** Writes `report.html`, and the live page that it links to. */
export async function writeStudyPages(
  session: Session,
  result: StudyResult,
  folder: string,
  search?: SearchSummary,
): Promise<void> {
  const livePage = (await tryLivePage(session, result, folder)) ? LIVE_PAGE : undefined
  await writeAtomically(join(folder, 'report.html'), renderReport(result, { livePage, search }))
}
