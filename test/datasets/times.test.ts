import { loadRom, retimeRom, trainRom } from '@subspan/study'
import { expect, test } from 'vitest'
import { array, csv, expectNear, folderOf, range, triangles, wave } from './files.fixture'

const SERIES = { snapshots: 'u.npy', along: 'rows', times: 't.csv' }
const seriesAt = (times, labels = times) =>
  folderOf({ 'u.npy': array(times.map(wave)), 't.csv': csv('t', ...labels) })

const thirds = range(40, (k) => k / 3)
const steps = range(40, (k) => 0.08 * k)

test.each([
  ['rounded', thirds, thirds.map((time) => time.toFixed(3)), 1 / 3, 9],
  [
    'rounded to three digits',
    thirds.slice(0, 30),
    thirds.slice(0, 30).map((time) => time.toPrecision(3)),
    1 / 3,
    9,
  ],
  [
    'rounded with a gap',
    thirds.toSpliced(9, 3),
    thirds.toSpliced(9, 3).map((time) => time.toFixed(2)),
    1 / 3,
    9,
  ],
  ['with a short last step', [...steps, 3.12001], undefined, 0.08, 7],
  ['with gaps', steps.filter((_, k) => k % 7 !== 3), undefined, 0.08, 9],
  ['in bursts', range(40, (k) => 0.08 * (k % 4) + 0.5123 * (k >> 2)), undefined, 0.08, 5],
])('times %s give a right forecast with right labels', async (_, times, labels, step, digits) => {
  const { rom } = await seriesAt(times, labels).fitted(SERIES, { end: 40, method: 'dmd' })
  const prediction = rom.predict()
  expectNear(prediction.times.subarray(0, times.length), times)
  expectNear(prediction.times.subarray(-2), [40 - step, 40])
  expectNear(rom.states(prediction).data, Array.from(prediction.times, wave), digits)
})

test('uneven times with few digits are left as they are', async () => {
  const times = [0, 0.1, 0.2, 0.4, 0.5, 0.6, 0.7, 0.9, 1, 1.1]
  expect((await seriesAt(times).read(SERIES)).times).toEqual(times)
})

test('from, to and every choose among the times', async () => {
  const { times, states } = await seriesAt(steps).read({
    ...SERIES,
    from: 0.24,
    to: 0.72,
    every: 3,
  })
  expectNear(times, [0.24, 0.48, 0.72])
  expectNear(states, times.map(wave))
  await expect(seriesAt(steps).read({ ...SERIES, from: 4 })).rejects.toThrow(
    /from 0 to 3.12, are all left out/,
  )
})

test('after a restart the later states win; a second start is no restart', async () => {
  const { read, notes } = seriesAt([0, 1, 2, 3, 1.5, 2.5, 3.5])
  const { times, states } = await read(SERIES)
  expect(times).toEqual([0, 1, 1.5, 2.5, 3.5])
  expectNear(states, times.map(wave))
  expect(notes.join()).toMatch(/restart/)
  await expect(seriesAt([0, 1, 2, 0, 1, 2]).read(SERIES)).rejects.toThrow(/must rise.*several runs/)
})

const state = (value, time) =>
  triangles({
    points: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    cells: [[0, 1, 2]],
    atCells: [value],
    time,
  })

test('files give their own times, whatever their names', async () => {
  const { read } = folderOf({
    'a.vtk': state(3, 0.3),
    'b.vtk': state(1, 0.1),
    'c.vtk': state(2, 0.2),
  })
  expect(await read({ snapshots: '*.vtk' })).toMatchObject({
    times: [0.1, 0.2, 0.3],
    states: [[1], [2], [3]],
  })
})

test('runs with other times and lengths meet on the usual ones, and are named', async () => {
  const cubic = (run, time) => run + time ** 3
  const runs = [
    [0, 1, 2, 3, 4],
    [0, 0.7, 1.4, 2.1, 2.8, 3.5],
    [0, 1, 2, 3, 4],
  ]
  const files = runs.flatMap((times, run) =>
    times.map((time, j) => [`run${run}/${j}.vtk`, state(cubic(run, time), time)]),
  )
  const { read, warnings } = folderOf({ ...Object.fromEntries(files), 'a.csv': csv('a', 0, 1, 2) })
  const request = { snapshots: 'run*/*.vtk', parameters: 'a.csv' }
  const { times, states } = await read(request)
  expect(times).toEqual([0, 1, 2, 3])
  expectNear(
    states,
    range(3, (run) => times.map((time) => cubic(run, time))),
  )
  expect(warnings).toEqual([
    expect.stringMatching(/covers only t = 0 to 3.*run1.* 0 to 3.5/),
    expect.stringMatching(/run1.* interpolated/),
  ])
  expectNear((await read({ ...request, last: true })).states, [64, cubic(1, 3.5), 66])
  expect(warnings[2]).toMatch(/run1.* at t = 3.5/)
})

test('a saved surrogate is asked for later times, and for times between its own', async () => {
  const { fitted, registry } = seriesAt(steps)
  const { data } = await fitted(SERIES)
  const times = [0.123, 7.77]
  const rom = await loadRom(registry, await retimeRom(registry, data, { times }))
  const prediction = rom.predict()
  expectNear(rom.states(prediction, Float64Array.from(times)).data, times.map(wave), 5)
  expect(prediction.trust.verdict).toBe('good')
  await expect(retimeRom(registry, data, { times: [-1] })).rejects.toThrow('starts at t = 0')
})

test('a projection goes on as if it had been trained to, unless its forcing is a table', async () => {
  const { registry } = folderOf({})
  const trained = async (model, rom, end) => {
    const input = {
      model,
      time: { use: 'backward-euler', step: 0.02, end },
      basis: { modes: 4 },
      rom,
    }
    return trainRom(registry, input)
  }
  const data = await trained({ use: 'burgers', cells: 30 }, { projection: 'galerkin' }, 0.2)
  const [short, long] = await Promise.all(
    [data, await retimeRom(registry, data, { end: 0.3 })].map(async (one) =>
      (await loadRom(registry, one)).predict(),
    ),
  )
  expect(long.times.at(-1)).toBeCloseTo(0.3, 12)
  expectNear(long.coordinates[0].states.data.subarray(0, 44), short.coordinates[0].states.data, 14)
  expect(long.trust.reasons.join()).toMatch(/no forecast was checked/)
  const forced = {
    use: 'convection-diffusion-reaction',
    mesh: { rectangle: { cells: [3, 3] } },
    source: 'sin(x + t*y)',
  }
  const tensor = await trained(forced, { projection: 'tensor-galerkin' }, 0.2)
  await expect(retimeRom(registry, tensor, { end: 0.3 })).rejects.toThrow(/forcing was projected/)
})
