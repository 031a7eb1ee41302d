import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

const CASE = `model: { use: burgers, cells: 20 }
time:
  use: backward-euler
  step: 0.01
  end: 0.2
basis: { use: pod, modes: 4, center: initial }
roms:
  small:
    projection: lspg
`

function expectRefusal({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/^\s+at /m)
  expect([status, stdout]).toEqual([2, ''])
}

test.each([
  [
    'malformed YAML',
    CASE.replace('  end:', '\tend:'),
    /case\.yaml:5: This is not valid YAML.*spaces/,
  ],
  [
    'an unknown key',
    CASE.replace('modes', 'mdoes'),
    /case\.yaml:6: basis\.mdoes: Unknown key\. Did you mean "modes"/,
  ],
  [
    'an unknown id',
    CASE.replace('lspg', 'lpsg'),
    /case\.yaml:9: roms\.small\.projection: .*Did you mean "lspg"/,
  ],
  ['a negative step', CASE.replace('0.01', '-0.01'), /case\.yaml:4: time\.step: .*Use more than 0/],
  ['an empty file', '', /case\.yaml:1: This is not a case/],
])('%s is refused before any computing', (_name, text, message) => {
  const box = sandbox()
  expectRefusal(box.run(['run', box.write('case.yaml', text)]), message)
  expect(existsSync(box.path('.subspan-cache'))).toBe(false)
})

test.each([
  [['run', 'burgres'], /Did you mean "burgers"/],
  [['run', 'missing.yaml'], /missing\.yaml: There is no such file/],
  [
    ['run', 'burgers', '--set', 'model.cells=0'],
    /--set model\.cells=0: model\.cells: 0 is too small/,
  ],
  [['run', 'burgers', '--jobs', '0'], /--jobs/],
  [['run', 'burgers', '--plugin', './missing.js'], /plugin "\.\/missing\.js" was not found/],
  [['reproduce', '099'], /no paper "099"/],
])('%j is refused', (args, message) => {
  expectRefusal(sandbox().run(args), message)
})

test('a saved model refuses a truncated file and bad parameters, and warns outside its range', () => {
  const box = sandbox()
  box.json(['train', box.write('case.yaml', CASE), '--out', '.'])
  const bytes = readFileSync(box.path('small.rom'))
  expectRefusal(
    box.run(['predict', box.write('cut.rom', bytes.subarray(0, bytes.length / 2))]),
    /cut\.rom: The file is cut short/,
  )
  expectRefusal(box.run(['predict', 'small.rom', '--param', 'inflow=fast']), /name=number/)
  expectRefusal(box.run(['predict', 'small.rom', '--param', 'inflwo=1']), /Did you mean "inflow"/)
  const { status, stderr } = box.run(['predict', 'small.rom', '--param', 'inflow=1.4'])
  expect(stderr).toMatch(/warning: inflow = 1.4/)
  expect(status).toBe(0)
})

test('divergence exits 3 and keeps what was computed', () => {
  const box = sandbox()
  const unstable = [
    box.write('case.yaml', CASE),
    '--set',
    'time={ use: forward-euler, step: 0.5, end: 50 }',
  ]
  const { status, stdout } = box.run(['simulate', ...unstable, '--json', '--out', 'out'])
  const { failure } = JSON.parse(stdout)
  expect([status, failure.status, failure.field]).toEqual([3, 'diverged', 'w'])
  expect(box.readNpy('out/states.npy').shape).toEqual([failure.step, 20])

  const study = box.run(['run', ...unstable])
  expect(study.stderr).toMatch(/The full model at .* diverged at step/)
  expect(study.status).toBe(3)
})
