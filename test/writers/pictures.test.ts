import { readFileSync } from 'node:fs'
import { createRegistry } from '@subspan/core'
import { decodeRom, loadRom } from '@subspan/study'
import { restrictRom } from '@subspan/study/internal'
import { interpolateViridis } from 'd3-scale-chromatic'
import { describe, expect, onTestFinished, test } from 'vitest'
import { BUILT_INS } from '../../apps/runner/src/builtins'
import { CHROMIUM, openPage } from '../browser.fixture'
import { sandbox } from '../cli.fixture'
import { ductFlow } from '../duct.fixture'
import { launchWithoutWebGl, launchWithWebGl } from '../webgl.fixture'

const SIDE = 8
const SPEED = 1.13
const { centres, file } = ductFlow({ side: SIDE })
const VIRIDIS = Array.from({ length: 256 }, (_, k) =>
  [1, 3, 5].map((at) => Number.parseInt(interpolateViridis(k / 255).slice(at, at + 2), 16)),
)

/** A fitted duct, and what `predict` gives for its speeds: |U| in each cell. */
function fittedDuct() {
  const box = sandbox()
  const speeds = [1, 1.05, 1.1, 1.15, 1.2]
  const files = speeds.map((speed, run) => box.write(`run${run}.vtk`, file(speed)))
  const table = box.write('speeds.csv', ['speed', ...speeds].join('\n'))
  box.json(['fit', ...files, '--field', 'U,p', '--params', table, '--out', 'm'])
  box.json(['predict', 'm/model.rom', '--param', `speed=${SPEED}`, '--out', 'p'])
  const { data } = box.readNpy('p/states.npy')
  return {
    box,
    files,
    predicted: centres.map((_, i) => Math.hypot(...data.subarray(3 * i, 3 * i + 3))),
  }
}

async function opened(launch, path) {
  const browser = await launch()
  onTestFinished(() => browser.close())
  return openPage(browser, path)
}

function pixelsOf(page, selector) {
  return page
    .locator(selector)
    .first()
    .evaluate((canvas) => {
      const { width, height, data } = canvas
        .getContext('2d')
        .getImageData(0, 0, canvas.width, canvas.height)
      return {
        width,
        height,
        bytes: btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join('')),
      }
    })
    .then(({ bytes, ...size }) => ({ ...size, data: Buffer.from(bytes, 'base64') }))
}

/** Reads a pixel as the reader does, from the ticks of the colour bar. NaN where it is blank. */
async function valueReader(page, { width, data }) {
  const ticks = await page
    .locator('.legend + .x-ticks span')
    .evaluateAll((spans) =>
      spans.map((span) => [Number.parseFloat(span.style.left) / 100, Number(span.textContent)]),
    )
  const [[firstShare, first], [lastShare, last]] = [ticks[0], ticks.at(-1)]
  const range = (last - first) / (lastShare - firstShare)
  const valueAt = (x, y) => {
    const [red, green, blue, opacity] = data.subarray(4 * (Math.floor(x) + width * Math.floor(y)))
    if (opacity === 0) return Number.NaN
    const gaps = VIRIDIS.map(([r, g, b]) => Math.hypot(r - red, g - green, b - blue))
    return first + range * (gaps.indexOf(Math.min(...gaps)) / 255 - firstShare)
  }
  return { range, valueAt }
}

/** The cells of the layer that the page says its slice lies in. */
async function slicedCells(page, axis) {
  const at = Number((await page.textContent('.position output')).split('=')[1])
  return [...centres.keys()].filter((cell) => Math.abs(centres[cell][axis] - at) < 1e-3)
}

/** The map of a flat rectangle in perspective, from the pixels of its corners (Heckbert 1989, sect. 2.2.3). */
function perspective([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]) {
  const [sx, sy] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3]
  const determinant = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2)
  const g = (sx * (y3 - y2) - (x3 - x2) * sy) / determinant
  const h = ((x1 - x2) * sy - sx * (y1 - y2)) / determinant
  return (u, v) =>
    [
      (x1 - x0 + g * x1) * u + (x3 - x0 + h * x3) * v + x0,
      (y1 - y0 + g * y1) * u + (y3 - y0 + h * y3) * v + y0,
    ].map((value) => value / (g * u + h * v + 1))
}

/** Of the coloured pixels, those farthest to the lower left, lower right, upper right and upper left. */
function cornersIn({ width, data }) {
  const coloured = []
  for (let k = 0; k < data.length; k += 4) {
    const rgb = data.subarray(k, k + 3)
    if (data[k + 3] === 255 && Math.max(...rgb) - Math.min(...rgb) > 45)
      coloured.push([(k / 4) % width, Math.floor(k / 4 / width)])
  }
  return [
    [-1, 1],
    [1, 1],
    [1, -1],
    [-1, -1],
  ].map(([a, b]) =>
    coloured.reduce((best, each) =>
      a * (each[0] - best[0]) + b * (each[1] - best[1]) > 0 ? each : best,
    ),
  )
}

describe.skipIf(!CHROMIUM)('pictures in 3D', () => {
  test('a slice in WebGL has the values of predict, and turns by key, mouse and touch', async () => {
    const { box, predicted } = fittedDuct()
    const { page, predict, requests, faults } = await opened(
      launchWithWebGl,
      box.path('m/live.html'),
    )
    const frame = () =>
      page.evaluate(
        () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
      )
    await predict({ speed: SPEED })
    await page.selectOption('[name=walls]', { label: 'none' })
    await page.press('[name=place]', 'ArrowLeft')
    await frame()
    const pixels = await pixelsOf(page, 'canvas.space')
    const { range, valueAt } = await valueReader(page, pixels)
    const place = perspective(cornersIn(pixels))
    const cells = await slicedCells(page, 2)
    const misses = cells.map((cell) =>
      Math.abs(valueAt(...place(centres[cell][0] / 3, centres[cell][1])) - predicted[cell]),
    )
    // A colour spans 1/126 of the range. The outline of the duct crosses the centres of a few cells.
    expect(cells.length).toBeGreaterThan(20 * SIDE)
    expect(misses.filter((miss) => !(miss < range / 100)).length).toBeLessThan(0.05 * cells.length)

    const canvas = page.locator('canvas.space')
    const picture = () => frame().then(() => canvas.evaluate((own) => own.toDataURL()))
    const home = await picture()
    const { x, y } = await canvas.boundingBox()
    const session = await page.context().newCDPSession(page)
    const touch = (type, ...across) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: across.map((right, id) => ({ id, x: x + right, y: y + 100 })),
      })
    const moves = {
      arrow: () => canvas.press('ArrowLeft'),
      plus: () => canvas.press('+'),
      wheel: () => canvas.hover().then(() => page.mouse.wheel(0, 200)),
      drag: () => canvas.dragTo(canvas, { targetPosition: { x: 200, y: 200 } }),
      async pinch() {
        await touch('touchStart', 200, 300)
        await touch('touchMove', 150, 350)
        await touch('touchEnd')
      },
    }
    for (const [name, move] of Object.entries(moves)) {
      await move()
      expect((await picture()) === home, name).toBe(false)
      await canvas.press('Home')
      expect((await picture()) === home, name).toBe(true)
    }
    expect([...requests, ...faults]).toEqual([])
  })

  test('without WebGL, flat slices have the values of predict, in every page', async () => {
    const { box, files, predicted } = fittedDuct()
    const { page, predict, requests, faults } = await opened(
      launchWithoutWebGl,
      box.path('m/live.html'),
    )
    await predict({ speed: SPEED })
    expect(await page.textContent('.view-controls')).toContain('no WebGL')
    await page.selectOption('[name=axis]', { label: 'y' })
    await page.press('[name=place]', 'Home')
    await page.waitForSelector('.cut:text("y = 0.0625")')
    const pixels = await pixelsOf(page, '.view canvas')
    const { range, valueAt } = await valueReader(page, pixels)
    const valueOver = ([x, , z]) => valueAt((x / 3) * pixels.width, (1 - z) * pixels.height)
    const cells = await slicedCells(page, 1)
    expect(cells.length).toBeGreaterThan(20 * SIDE)
    for (const cell of cells)
      expect(Math.abs(valueOver(centres[cell]) - predicted[cell])).toBeLessThan(range / 100)
    expect(valueOver([0.85, 0, 0.5])).toBeNaN()

    box.json(['pod', ...files, '--field', 'U', '--modes', '2', '--out', 'pod'])
    for (const [name, pictures] of [
      ['m', 3],
      ['pod', 2],
    ]) {
      const other = await openPage(page.context().browser(), box.path(name, 'report.html'))
      await other.page.selectOption('[name=field]', { label: 'U_y' })
      expect(await other.page.locator('.view canvas:visible').count()).toBe(pictures)
      expect([...other.requests, ...other.faults]).toEqual([])
    }
    expect([...requests, ...faults]).toEqual([])
  })
})

test('a table along x is plotted against x, in pages that hold no WebGL library', () => {
  const box = sandbox()
  const rows = (time) =>
    Array.from({ length: 20 }, (_, i) => `${100 + i * i},${Math.sin(i + time)}`)
  const files = [0, 1, 2, 3, 4].map((time) =>
    box.write(`t${time}.csv`, ['x,T', ...rows(time)].join('\n')),
  )
  box.json(['fit', ...files, '--out', 'm'])
  const [report, live] = ['report', 'live'].map((name) =>
    readFileSync(box.path(`m/${name}.html`), 'utf8'),
  )
  expect(report).toContain('aria-label="T against x"')
  expect(/webgl/i.test((report + live).replace(/[\w+/]{100,}/g, ''))).toBe(false)
})

test.each(['interpolation', 'dmd', 'operator-inference'])(
  'a model by %s that is cut down predicts those entries of the whole',
  async (method) => {
    const box = sandbox()
    const rows = (time) =>
      Array.from({ length: 20 }, (_, i) => `${i},${i === 7 ? 'NaN' : 2 + Math.sin(i + time / 5)}`)
    const files = Array.from({ length: 12 }, (_, time) =>
      box.write(`t${time}.csv`, ['x,T', ...rows(time)].join('\n')),
    )
    box.json(['fit', ...files, '--method', method, '--no-report', '--out', 'm'])
    const data = decodeRom(new Uint8Array(readFileSync(box.path('m/model.rom'))))
    const entries = Int32Array.of(3, 7, 18)
    const registry = createRegistry(BUILT_INS)
    const whole = await loadRom(registry, data)
    const cut = await loadRom(
      registry,
      restrictRom(data, entries, [{ name: 'T', components: 1, count: 3 }]),
    )
    const [expected, found] = [whole.predict(), cut.predict()]
    expect(found.coordinates).toEqual(expected.coordinates)
    expect(found.trust).toEqual(expected.trust)
    const states = whole.states(expected).data.filter((_, k) => entries.includes(k % 20))
    expect([...cut.states(found).data]).toEqual(
      Array.from(states, (value) => (Number.isNaN(value) ? value : expect.closeTo(value, 12))),
    )
  },
)
