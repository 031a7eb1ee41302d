import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sandbox } from './cli.fixture'

const CASE = `
model: { use: burgers, cells: 40 }
time: { use: backward-euler, step: 0.02, end: 0.3 }
parameters:
  train: { grid: { inflow: { from: 1.2, to: 2, count: 9 } } }
  greedy: { count: 3 }
  test: [{ inflow: 1.45 }]
basis: { modes: 6, center: initial }
roms:
  lspg: { projection: lspg, estimator: { use: romes, runs: 12 } }
`

it('trains greedily, and a saved model repeats its estimate and flags a far point', () => {
  const box = sandbox()
  const [run] = box.json(['run', box.write('case.yaml', CASE), '--out', 'out', '--jobs', '1']).runs
  expect(Math.abs(Math.log(run.estimate.relative / run.error.relative))).toBeLessThan(0.5)
  const report = readFileSync(box.path('out', 'report.html'), 'utf8')
  expect(report).toContain('Trained on 3 runs')
  expect(report).toContain('Error estimates')

  const table = box.write('points.csv', 'inflow\n1.45\n4\n')
  const [near, far] = box.json(['predict', 'out/lspg.rom', '--params', table]).runs
  expect(near.estimate).toMatchObject({ interval: run.estimate.interval, trusted: true })
  expect(far.estimate.trusted).toBe(false)
})
