import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { preview } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { CHROMIUM, launchBrowser } from '../browser.fixture'
import { CHECKOUT, emptyProject, exec, MINUTES } from './project.fixture'
import { installFromTarballs } from './tarballs.fixture'

const { folder, remove } = emptyProject()
const script = (name) => exec(folder, ['npm', 'run', '--silent', name]).trim()
const lastNumber = (text) => Number(text.split(' ').at(-1))
let printed

beforeAll(() => {
  cpSync(join(CHECKOUT, 'examples/library'), folder, { recursive: true })
  installFromTarballs(folder)
  printed = script('train')
  script('build')
}, 10 * MINUTES)
afterAll(remove)

test('the example passes the type checker, against the packed declarations', () => {
  expect(exec(folder, ['node_modules/.bin/tsc'])).toBe('')
})

test('it trains, saves, loads and predicts', () => {
  // Before the shock leaves, the mean gains the difference of the end fluxes, and the source.
  const outflow = (1 + 0.02 * 0.25 * Math.exp(0.0229)) ** 2 / 2
  const source = (0.02 * Math.expm1(0.0229)) / 0.0229
  expect(printed).toMatch(/^ok /)
  expect(lastNumber(printed)).toBeCloseTo(1 + 0.5 * (1.35 ** 2 / 2 - outflow + source), 2)
})

test('it opens data, fits, saves and predicts', () => {
  const fitted = script('fit')
  expect(fitted).toMatch(/^good /)
  expect(lastNumber(fitted)).toBeCloseTo(Math.expm1(0.8 * 2.25) / Math.expm1(2.25), 3)
})

test('it recovers the inflow from noisy measurements', () => {
  expect(lastNumber(script('calibrate'))).toBeCloseTo(1.43, 2)
})

test('its Vite app ships under 150 KB of gzipped code, lazy chunks included', () => {
  const assets = join(folder, 'dist/assets')
  const sizes = readdirSync(assets).map((name) => gzipSync(readFileSync(join(assets, name))).length)
  const total = sizes.reduce((sum, size) => sum + size)
  console.info(`The Vite app ships ${total} bytes of gzipped code.`)
  expect(total).toBeLessThan(150_000)
})

test.skipIf(!CHROMIUM)('the app predicts in a browser what Node does', async () => {
  const server = await preview({
    root: folder,
    configFile: false,
    preview: { host: '127.0.0.1', port: 0 },
  })
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.goto(server.resolvedUrls.local[0])
    const shown = await page.locator('output:not(:empty)').textContent()
    expect(Number(shown)).toBeCloseTo(lastNumber(printed), 9)
  } finally {
    await browser.close()
    await server.close()
  }
})
