import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { CHROMIUM, launchBrowser, openPage } from '../browser.fixture'
import { emptyProject, exec, MINUTES, pack } from './project.fixture'
import { installFromTarballs } from './tarballs.fixture'

const project = emptyProject()
const path = (...names) => join(project.folder, ...names)
const subspan = (...args) =>
  JSON.parse(exec(project.folder, ['node_modules/.bin/subspan', ...args, '--json']))
const finalPopulation = (csv) => Number(readFileSync(csv, 'utf8').trim().split(',').at(-1))
let runs

beforeAll(() => {
  project.install(...pack(project.folder, '--workspace', '@subspan/runner'))
  subspan('init', 'plugin', 'my-plugin')
  installFromTarballs(path('my-plugin'))
  exec(path('my-plugin'), ['npm', 'run', 'build'])
  project.install('./my-plugin')
  const text = readFileSync(path('my-plugin/case.yaml'), 'utf8')
  writeFileSync(path('case.yaml'), text.replace('plugins: [.]', 'plugins: [my-plugin]'))
  runs = subspan('run', 'case.yaml', '--jobs', '2', '--out', 'out').runs
  subspan(
    'predict',
    'out/weighted.rom',
    '--plugin',
    'my-plugin',
    '--param',
    'growth=9',
    '--out',
    'reduced',
  )
}, 10 * MINUTES)
afterAll(project.remove)

test('a new plugin passes its own tests', () => {
  expect(exec(path('my-plugin'), ['npm', 'test'], { NO_COLOR: '1' })).toMatch(/Tests +\d+ passed/)
})

test.each(['fisher', 'leading-edge'])('%s is under 80 lines, with its registration', (name) => {
  const texts = [name, 'index'].map((file) =>
    readFileSync(path(`my-plugin/src/${file}.ts`), 'utf8'),
  )
  expect(texts.join('').split('\n').length).toBeLessThan(80)
})

test('its model and stabilizer run with built-in methods on two workers', () => {
  const [plain, weighted] = runs
  expect(weighted.status).toBe('ok')
  expect(weighted.error.relative).toBeLessThan(plain.error.relative)
  expect(weighted.error.relative).toBeLessThan(1e-2)
  expect(existsSync(path('out/live.html'))).toBe(true)
})

test('their saved model predicts what the full model gives', () => {
  subspan('simulate', 'case.yaml', '--set', 'model.growth=9', '--out', 'full')
  const [reduced, full] = ['reduced', 'full'].map((out) =>
    finalPopulation(path(out, 'outputs.csv')),
  )
  expect(Math.abs(reduced / full - 1)).toBeLessThan(1e-2)
})

test.skipIf(!CHROMIUM)('they run in an exported page', async () => {
  subspan('export', 'out/weighted.rom', '--plugin', 'my-plugin', '--html', 'page.html')
  const browser = await launchBrowser()
  try {
    const { predict, faults } = await openPage(browser, path('page.html'))
    const { outputs } = await predict({ growth: 9 })
    expect(faults).toEqual([])
    expect(outputs.population.at(-1)).toBeCloseTo(finalPopulation(path('reduced/outputs.csv')), 8)
  } finally {
    await browser.close()
  }
})
