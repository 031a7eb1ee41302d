// The live page of a made-up flow on 250,000 warped hexahedra, with U, p and 15 modes.
import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { openPage } from '../test/browser.fixture'
import { ductFlow } from '../test/duct.fixture'
import { launchWithWebGl } from '../test/webgl.fixture'
import { median, report, runSubspan, TARGETS } from './measure'
import { withChromium } from './with-chromium'

const MOVES = 21
const RUNS = 16

interface Redraw {
  readonly whole: number
  /** Less the wait for the software renderer, which ends when the picture is copied from WebGL. */
  readonly own: number
}

/** The milliseconds from each move of a slider until its picture is on the canvas. */
function redraws(page: Page, selector: string): Promise<Redraw[]> {
  return page.locator(selector).evaluate(async (slider: HTMLInputElement, moves) => {
    const { prototype } = CanvasRenderingContext2D
    const { drawImage } = prototype
    const times: Redraw[] = []
    for (let move = 0; move < moves; move++) {
      const [low, high] = [Number(slider.min), Number(slider.max)]
      slider.value = String(low + (high - low) * (0.2 + (0.6 * move) / moves))
      const start = performance.now()
      const own = await new Promise<number>((resolve) => {
        prototype.drawImage = function (...args: unknown[]) {
          resolve(performance.now() - start)
          Reflect.apply(drawImage, this, args)
          this.getImageData(0, 0, 1, 1)
        }
        slider.dispatchEvent(new Event('input', { bubbles: true }))
      })
      times.push({ own, whole: performance.now() - start })
      // The software compositor would otherwise take the cores during the next move.
      await new Promise((idle) => setTimeout(idle, 200))
    }
    prototype.drawImage = drawImage
    return times
  }, MOVES)
}

function fitDuct(folder: string): number {
  const { centres, file } = ductFlow({ side: 44, warp: 0.02 })
  const speeds = Array.from({ length: RUNS }, (_, run) => 1 + run / (RUNS - 1))
  const files = speeds.map((_, run) => join(folder, `run${run + 10}.vtk`))
  for (const [run, speed] of speeds.entries()) writeFileSync(files[run], file(speed))
  const table = join(folder, 'speeds.csv')
  writeFileSync(table, ['speed', ...speeds].join('\n'))
  runSubspan([
    'fit',
    ...files,
    '--field',
    'U,p',
    '--params',
    table,
    '--modes',
    '15',
    '--out',
    join(folder, 'model'),
  ])
  return centres.length
}

async function measure(folder: string): Promise<void> {
  const cells = fitDuct(folder)
  const file = join(folder, 'model', 'live.html')
  report(
    'size of the page, MB',
    statSync(file).size / 1e6,
    TARGETS.livePage3dSize,
    `${cells} cells`,
  )
  report('size of the report, MB', statSync(join(folder, 'model', 'report.html')).size / 1e6, {
    atMost: 6,
  })

  const browser = await launchWithWebGl()
  try {
    const start = performance.now()
    const { page, settled, requests, faults } = await openPage(browser, file)
    await settled()
    report('first picture, ms', performance.now() - start, {}, await page.innerText('h1 + p'))
    for (const [name, selector, target] of [
      ['parameter', '.slider [type=range]', TARGETS.livePage3dRedraw],
      ['slice', '[name=place]', { atMost: 100 }],
    ] as const) {
      const times = await redraws(page, selector)
      const [own, whole] = (['own', 'whole'] as const).map((key) => times.map((time) => time[key]))
      const detail = `median of ${MOVES}; slowest ${Math.round(Math.max(...own))}; ${Math.round(median(whole))} with the software renderer`
      report(`redraw after a move of the ${name} slider, ms`, median(own), target, detail)
    }
    report('requests and faults', requests.length + faults.length, { atMost: 0 })
  } finally {
    await browser.close()
  }
}

await withChromium(measure)
