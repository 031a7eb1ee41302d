import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CHROMIUM } from '../test/browser.fixture'

/** Measures in a temporary folder, if there is a browser to measure with. */
export async function withChromium(measure: (folder: string) => Promise<void>): Promise<void> {
  if (CHROMIUM) {
    const folder = mkdtempSync(join(tmpdir(), 'subspan-bench-'))
    await measure(folder).finally(() => rmSync(folder, { recursive: true, force: true }))
  } else {
    console.log('skipped  there is no chromium on the PATH')
  }
}
