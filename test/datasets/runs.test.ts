// Which snapshots are which run, and what is recorded of each.
import { runStudy } from '@subspan/study'
import { openCase } from '@subspan/study/node'
import { expect, test } from 'vitest'
import { portablePattern } from '../../packages/study/src/node/patterns'
import { array, csv, expectNear, folderOf, range, wave, XS } from './files.fixture'

const RUNS = Object.fromEntries([1, 2, 10].map((k) => [`data/run${k}/u.npy`, array([k, k])]))
const snapshots = 'data/run*/u.npy'
const pairs = ({ points, states }) =>
  points.map((point, k) => [...Object.values(point), states[k][0]])

test.each([
  ['folders', 'case', ['run10', 'run1', 'run2']],
  ['paths from elsewhere', 'where', ['C:\\old\\run10', 'C:\\old\\run1', 'C:\\old\\run2']],
  ['files', 'file', ['./run10/u.npy', './run1/u.npy', './run2/u.npy']],
  ['numbers', 'run', [10, 1, 2]],
])('rows are paired with runs by their %s', async (_, heading, names) => {
  const table = csv([heading, 'speed'], ...names.map((name, k) => [name, [0.5, 7, 3][k]]))
  const { read, warnings } = folderOf({ ...RUNS, 'p.csv': table })
  expect(pairs(await read({ snapshots, parameters: 'p.csv' }))).toEqual([
    [0.5, 10],
    [7, 1],
    [3, 2],
  ])
  expect(warnings).toEqual([])
})

test('a row without a run, a run without a row, and names that fit nothing are told', async () => {
  const table = (...names) => csv('case,speed', ...names.map((name, k) => [name, k]))
  const { read, warnings } = folderOf({
    ...RUNS,
    'more.csv': table('run1', 'run2', 'run3', 'run10'),
    'fewer.csv': table('run1', 'run2', 'run11'),
    'other.csv': table('slow', 'fast', 'faster'),
  })
  expect(pairs(await read({ snapshots, parameters: 'more.csv' }))).toEqual([
    [0, 1],
    [1, 2],
    [3, 10],
  ])
  expect(warnings.pop()).toMatch(/not among the files: run3\./)
  await expect(read({ snapshots, parameters: 'fewer.csv' })).rejects.toThrow(/run10.u.npy: No row/)
  await read({ snapshots, parameters: 'other.csv' })
  expect(warnings.pop()).toMatch(/does not name the files/)
})

test.each(['Unnamed: 0', 'run', 'Index', 'case_id'])(
  'a column "%s" that counts the rows is no parameter',
  async (heading) => {
    const { read } = folderOf({ ...RUNS, 'p.csv': csv([heading, 'n'], [0, 4], [1, 5], [2, 6]) })
    expect((await read({ snapshots, parameters: 'p.csv' })).points).toEqual([
      { n: 4 },
      { n: 5 },
      { n: 6 },
    ])
  },
)

test('a run does not end within a file', async () => {
  const files = [3, 2, 4].map((count, k) => [`r${k}.npy`, array(range(count, wave))])
  const { read } = folderOf({
    ...Object.fromEntries(files),
    'a.csv': csv('a', 1, 2, 3),
    't.csv': csv('t', 0, 1, 2),
  })
  await expect(read({ snapshots: 'r*.npy', parameters: 'a.csv', times: 't.csv' })).rejects.toThrow(
    /r1.npy holds 2 snapshots, .*r2.npy holds 4/,
  )
})

test.each([
  [
    'runs x times x unknowns',
    (at) => range(2, (r) => range(3, (t) => range(4, (i) => at(r, t, i)))),
  ],
  [
    'times x runs x unknowns',
    (at) => range(3, (t) => range(2, (r) => range(4, (i) => at(r, t, i)))),
  ],
  [
    'unknowns x times x runs',
    (at) => range(4, (i) => range(3, (t) => range(2, (r) => at(r, t, i)))),
  ],
])('an array of %s is read as runs', async (_, arrange) => {
  const { read } = folderOf({
    'x.npy': array(arrange((r, t, i) => 12 * r + 4 * t + i)),
    'a.csv': csv('a', 1, 2),
    't.csv': csv('t', 0, 1, 2),
  })
  expect(
    (await read({ snapshots: 'x.npy', parameters: 'a.csv', times: 't.csv' })).states.flat(),
  ).toEqual(range(24))
})

test("ParaView's numbers after a point are counted, and decimals are not", async () => {
  const order = async (names) => {
    const files = Object.fromEntries(names.map((name, k) => [name, array([k, k])]))
    return (await folderOf(files).read({ snapshots: '*.npy' })).states.map(([k]) => k)
  }
  expect(await order(range(12, (k) => `Re100.${k}.npy`))).toEqual(range(12))
  expect(
    await order(['t0.05', 't0.1', 't0.15', 't0.2', 't1.0'].map((name) => `${name}.npy`)),
  ).toEqual(range(5))
})

const profile = (speed) => XS.map((x) => Math.sin((speed * x) / 2))
const SPEEDS = range(8, (k) => 1 + k / 7)

function sweep(state = profile) {
  const files = SPEEDS.flatMap((speed, k) => [
    [`run${k}/out/u.npy`, array(state(speed, k))],
    [`run${k}/forces.csv`, csv('iteration,lift,drag', [1, 0, 0], [2, 0, speed ** 3])],
  ])
  return folderOf({ ...Object.fromEntries(files), 'speeds.csv': csv('speed', ...SPEEDS) })
}
const SWEEP = { snapshots: 'run*/out/u.npy', parameters: 'speeds.csv' }

test.each([0, 4])('run %i is named if it stands far from the others', async (odd) => {
  const { fitted } = sweep((speed, k) =>
    profile(speed).map((value) => (k === odd ? 0.6 * value : value)),
  )
  expect((await fitted(SWEEP)).summary.warnings[0]).toMatch(
    new RegExp(`run${odd}.out.u.npy\\) stands far`),
  )
})

test('a run on a steep rim is not', async () => {
  const { fitted } = sweep((speed) => XS.map((x) => Math.exp(-x / (6 * speed - 5.9))))
  expect((await fitted(SWEEP)).summary.warnings.join()).not.toMatch(/stands far/)
})

test('an output is fitted apart from the modes, and is cross-validated', async () => {
  const { rom, summary } = await sweep().fitted(
    { ...SWEEP, outputs: { drag: 'forces.csv:drag' } },
    { modes: 1, method: { use: 'interpolation', interpolator: 'gaussian' } },
  )
  expect(rom.predict({ speed: 1.5 }).outputs.drag[0]).toBeCloseTo(1.5 ** 3, 3)
  expect(summary.error.outputs.drag).toBeLessThan(0.01)
  expect(rom.data.unknowns).toBe(XS.length)
})

test('a history is taken at the times of the snapshots, the later of two files winning', async () => {
  const times = range(30, (k) => k / 10)
  const history = (from, to, value) =>
    csv(
      '# Time Cd',
      ...range(1 + 20 * (to - from), (k) => from + k / 20).map((t) => `${t} ${value(t)}`),
    )
  const drag = (t) => 3 + Math.sin(2 * t)
  const { fitted, read } = folderOf({
    'u.npy': array(times.map(wave)),
    't.csv': csv('t', ...times),
    'post/0/c.dat': history(0, 2, (t) => (t < 1.5 ? drag(t) : 99)),
    'post/1.5/c.dat': history(1.5, 3, drag),
  })
  const request = { snapshots: 'u.npy', times: 't.csv' }
  const { rom } = await fitted(
    { ...request, outputs: { drag: 'post/*/c.dat:Cd' } },
    { end: 6, windows: 2 },
  )
  const prediction = rom.predict()
  expectNear(prediction.outputs.drag, prediction.times.map(drag), 7)
  await expect(read({ ...request, outputs: { drag: 'post/0/c.dat:Cd' } })).rejects.toThrow(
    /c.dat: It spans t = 0 to 2, and/,
  )
  await expect(read({ ...request, outputs: { drag: 'none.dat:Cd' } })).rejects.toThrow(
    /has no file "none.dat"/,
  )
})

test('a case file takes patterns and outputs', async () => {
  const { registry, write, path } = sweep()
  const data = { ...SWEEP, outputs: { drag: 'forces.csv:drag' } }
  write(
    'case.json',
    JSON.stringify({
      data,
      roms: { fitted: { surrogate: { use: 'interpolation', interpolator: 'gaussian' } } },
    }),
  )
  const { summary } = await runStudy(registry, await openCase(registry, path('case.json')))
  expect(summary.runs.map(({ error }) => error.outputs.drag < 0.01)).toEqual([true, true])
  write('case.json', JSON.stringify({ data: { snapshots: 'walk*' } }))
  await expect(openCase(registry, path('case.json'))).rejects.toThrow(/No file matches/)
})

test('on Windows a backslash in a pattern parts folders', () => {
  expect(portablePattern('run*\\VTK (new)\\*.vtu', '\\')).toBe('run*/VTK \\(new\\)/*.vtu')
  expect(portablePattern('run\\*', '/')).toBe('run\\*')
})
