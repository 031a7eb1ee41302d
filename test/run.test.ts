import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

test('run gives the LSPG errors of Choi and Carlberg, and its saved model predicts the same', () => {
  const box = sandbox()
  const summary = box.json(['run', 'burgers', '--out', 'out'])
  expect(summary).toMatchObject({ formatVersion: 1, unknowns: 100 })
  expect(JSON.parse(readFileSync(box.path('out/summary.json'), 'utf8'))).toEqual(summary)
  const [first, second] = summary.runs.filter(({ rom }) => rom === 'lspg')
  expect(first.error.relative / 7.354e-4).toBeCloseTo(1, 2)
  expect(second.error.relative / 1.247e-3).toBeCloseTo(1, 2)

  box.json(['simulate', 'burgers', '--out', 'full'])
  box.json([
    'predict',
    'out/lspg.rom',
    '--param',
    'inflow=1.35',
    '--param',
    'source=0.0229',
    '--out',
    'reduced',
  ])
  const full = box.readNpy('full/states.npy')
  const reduced = box.readNpy('reduced/states.npy')
  expect(reduced.shape).toEqual([2001, 100])
  const squares = (values) => values.subarray(100).reduce((sum, value) => sum + value * value, 0)
  const error = Math.sqrt(
    squares(full.data.map((value, i) => value - reduced.data[i])) / squares(full.data),
  )
  expect(error).toBeCloseTo(first.error.relative, 12)
})
