import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

const CASE = `
name: <Small>
model: { use: burgers, cells: 20 }
time: { use: backward-euler, step: 0.02, end: 0.2 }
parameters: { train: points.csv, test: [{ inflow: 1.33 }] }
`

test('auto writes a model, a report and a case that rebuilds the model from another folder', () => {
  const box = sandbox()
  box.write('cases/points.csv', 'inflow\n1.2\n1.35\n1.5\n')
  const file = box.write('cases/small.yaml', CASE)
  const common = ['--jobs', '1', '--out']
  const wanted = ['--tolerance', '1%', '--budget', '8s']
  const { runs, search } = box.json(['auto', file, ...wanted, ...common, 'out/found'])
  expect(search).toMatchObject({ met: true, tolerance: 0.01 })
  expect(runs).toMatchObject([{ rom: 'model', status: 'ok', parameters: { inflow: 1.33 } }])
  expect(runs[0].error.relative).toBeLessThan(0.01)
  expect(existsSync(box.path('out/found/model.rom'))).toBe(true)
  expect(readFileSync(box.path('out/found/report.html'), 'utf8')).toContain('Error and time')

  const again = box.json(['run', 'out/found/model.yaml', '--no-report', ...common, 'again'])
  expect(again.runs[0].error).toEqual(runs[0].error)
}, 120_000)

test('a miss at a test point exits 3, and the model is kept', () => {
  const box = sandbox()
  box.write('points.csv', 'inflow\n1.2\n1.25\n')
  const file = box.write('far.yaml', CASE.replace('1.33', '4'))
  const flags = [
    '--tolerance',
    '0.01',
    '--jobs',
    '1',
    '--budget',
    '8s',
    '--no-report',
    '--out',
    'out',
  ]
  const { status, stderr } = box.run(['auto', file, ...flags])
  expect(status).toBe(3)
  expect(stderr).toMatch(/was not met[\s\S]*Add training points/)
  expect(existsSync(box.path('out/model.rom'))).toBe(true)
}, 120_000)

test('a budget that is no time is refused', () => {
  const { status, stderr } = sandbox().run([
    'auto',
    'burgers',
    '--tolerance',
    '.1',
    '--budget',
    'x',
  ])
  expect(status).toBe(2)
  expect(stderr).toContain('30s, 5min or 1h')
})
