import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

const CASE = JSON.stringify({
  model: { use: 'burgers', cells: 30 },
  time: { use: 'backward-euler', step: 0.01, end: 0.3 },
  parameters: { train: { grid: { inflow: [1.2, 1.3, 1.4] } } },
  basis: { use: 'pod', modes: 5 },
  roms: { lspg: { projection: 'lspg' } },
})

test('the trained model is the same, byte for byte, on one worker, on two, and from the cache', () => {
  const box = sandbox()
  box.write('case.json', CASE)
  const trained = (...flags) => {
    box.json(['train', 'case.json', '--out', '.', ...flags])
    return readFileSync(box.path('lspg.rom'))
  }
  const serial = trained('--jobs', '1', '--no-cache')
  expect(trained('--jobs', '2').equals(serial)).toBe(true)
  expect(trained().equals(serial)).toBe(true)
})

test('the cache serves a changed reduced model, but not a changed full model or a damaged entry', () => {
  const box = sandbox()
  const only = ['--set', 'parameters.validation=[]']
  const train = (...flags) =>
    box.run(['train', box.write('case.json', CASE), ...only, ...flags]).stderr
  expect(train()).not.toContain('from the cache')
  expect(train('--set', 'basis.modes=3')).toContain('3 of 3 full-model runs come from the cache')

  const entry = `.subspan-cache/${readdirSync(box.path('.subspan-cache'))[0]}`
  box.write(entry, readFileSync(box.path(entry)).subarray(0, 500))
  expect(train()).toContain('2 of 3 full-model runs come from the cache')
  expect(train('--set', 'model.cells=31')).not.toContain('from the cache')
})
