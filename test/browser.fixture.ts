import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Browser, BrowserContextOptions, BrowserType } from 'playwright-core'

/** Undefined where there is no browser on the PATH. */
export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  )
  .find(existsSync)

export function launchBrowser(): Promise<Browser> {
  // Required, not imported: it reads files of its own, so a benchmark must not bundle it.
  const chromium: BrowserType = createRequire(import.meta.url)('playwright-core').chromium
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking']
  return chromium.launch({ executablePath: CHROMIUM, args })
}

/** Opens a file, and records its faults and every request that it makes for anything else. */
export async function openPage(
  browser: Browser,
  file: string,
  options: BrowserContextOptions = {},
) {
  const page = await browser.newPage(options)
  const url = pathToFileURL(file).href
  const requests: string[] = []
  const faults: string[] = []
  page.context().on('request', (request) => {
    if (request.url() !== url && !/^(blob|data):/.test(request.url())) requests.push(request.url())
  })
  page.on('pageerror', ({ message }) => faults.push(message))
  // A request that the page's policy blocks shows only here.
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  await page.goto(url)
  const settled = () => page.waitForSelector('#live[aria-busy=false]')

  return {
    page,
    requests,
    faults,
    settled,
    /** Types parameters into a live page, and returns the prediction that it then saves. */
    async predict(parameters: Record<string, number>) {
      for (const [name, value] of Object.entries(parameters)) {
        const box = page.getByRole('spinbutton', { name, exact: true })
        await box.fill(String(value))
        await box.press('Enter')
      }
      await settled()
      const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')])
      return JSON.parse(readFileSync(await download.path(), 'utf8'))
    },
  }
}
