// The live page of the README's example: its size, its agreement with `predict`, and its redraws.
// SUBSPAN_ROM names a trained model to measure in its place.
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { launchBrowser, openPage } from '../test/browser.fixture'
import { report, runSubspan } from './measure'
import { withChromium } from './with-chromium'

const MOVES = 21

function subspan(...args: string[]): string {
  return runSubspan([...args, '--json', '--quiet']).stdout
}

/** The milliseconds from each move of a slider to the frame after the one that shows its result. */
function redraws(page: Page, selector: string): Promise<number[]> {
  return page
    .locator(selector)
    .first()
    .evaluate(async (slider: HTMLInputElement, moves) => {
      const live = document.getElementById('live') as HTMLElement
      const times: number[] = []
      for (let move = 0; move < moves; move++) {
        const [low, high] = [Number(slider.min), Number(slider.max)]
        slider.value = String(low + (high - low) * (0.2 + (0.6 * move) / moves))
        const start = performance.now()
        slider.dispatchEvent(new Event('input'))
        do await new Promise(requestAnimationFrame)
        while (live.ariaBusy === 'true')
        await new Promise((painted) => setTimeout(painted))
        times.push(performance.now() - start)
      }
      return times.sort((a, b) => a - b)
    }, MOVES)
}

function largestDifference(outputs: Record<string, number[]>, table: string): number {
  const [names, ...rows] = table
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  const differences = Object.entries(outputs).flatMap(([name, values]) =>
    values.map((value, j) => Math.abs(value - Number(rows[j][names.indexOf(name)]))),
  )
  return Math.max(...differences)
}

async function measure(folder: string): Promise<void> {
  const rom: string =
    process.env.SUBSPAN_ROM ?? JSON.parse(subspan('train', 'jet', '--out', folder)).roms[0].file
  const file = join(folder, 'live.html')
  subspan('export', rom, '--html', file)
  report('size of the page, MB', statSync(file).size / 1e6, { atMost: 10 })

  const browser = await launchBrowser()
  try {
    const start = performance.now()
    const { page, settled, predict } = await openPage(browser, file)
    await settled()
    report('first picture, ms', performance.now() - start)
    for (const [name, selector] of [
      ['parameter', '.slider [type=range]'],
      ['time', '#time'],
    ]) {
      const times = await redraws(page, selector)
      const slowest = `median of ${MOVES}; slowest ${Math.round(times[MOVES - 1])}`
      report(
        `redraw after a move of a ${name} slider, ms`,
        times[MOVES >> 1],
        { atMost: 100 },
        slowest,
      )
    }
    const { parameters, outputs } = await predict({})
    subspan(
      'predict',
      rom,
      '--out',
      folder,
      ...Object.entries(parameters).flatMap((entry) => ['--param', entry.join('=')]),
    )
    const table = readFileSync(join(folder, 'outputs.csv'), 'utf8')
    report('largest difference of an output from predict', largestDifference(outputs, table), {
      atMost: 1e-9,
    })
  } finally {
    await browser.close()
  }
}

await withChromium(measure)
