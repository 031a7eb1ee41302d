// Named fields, and files that must agree.
import { seededRandom } from '@subspan/core'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { array, csv, expectNear, folderOf, range, triangles, wave } from './files.fixture'

const POINTS = range(12, (k) => [k % 4, Math.floor(k / 4) ** 2])
const CELLS = [0, 1, 2, 4, 5, 6].flatMap((k) => [
  [k, k + 1, k + 5],
  [k, k + 5, k + 4],
])
const valueAt =
  (step) =>
  ([x, y]) =>
    x + 10 * y + 100 * step
const centreOf = (cell) => [0, 1].map((axis) => cell.reduce((sum, k) => sum + POINTS[k][axis], 0))

function renumbered(step, seed) {
  const random = seededRandom(seed)
  const order = random.shuffle(range(POINTS.length))
  const cells = random.shuffle([...CELLS])
  const points = order.map((k) => POINTS[k])
  return triangles({
    points,
    cells: cells.map((cell) => cell.map((k) => order.indexOf(k))),
    atPoints: points.map(valueAt(step)),
    atCells: cells.map(centreOf).map(valueAt(step)),
  })
}

const mesh = (step, changes) =>
  triangles({
    points: POINTS,
    cells: CELLS,
    atPoints: POINTS.map(valueAt(step)),
    atCells: CELLS.map(centreOf).map(valueAt(step)),
    ...changes,
  })

test('a renumbered mesh is matched by its coordinates, on cells and on points', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { read, notes } = folderOf({ 's0.vtk': mesh(0), 's1.vtk': renumbered(1, seed) })
      const { states } = await read({ snapshots: 's*.vtk', field: 'cell:p,point:p' })
      expect(states[1]).toEqual([...CELLS.map(centreOf), ...POINTS].map(valueAt(1)))
      expect(notes.join()).toMatch(/s1.vtk orders its cells otherwise/)
    }),
    { numRuns: 5 },
  ))

test('a mesh that has moved is named if its shape is to stay fixed', async () => {
  const points = POINTS.map(([x, y]) => [1.5 * x, y])
  const { read, warnings } = folderOf({ 'a.vtk': mesh(0), 'moved.vtk': mesh(1, { points }) })
  const { states } = await read({ snapshots: '*.vtk', field: 'point:p', shapes: 'fixed' })
  expect(states[1]).toEqual(POINTS.map(valueAt(1)))
  expect(warnings.join()).toMatch(
    /moved.vtk has the cells of .*a.vtk, but its points have moved, by up to 30%/,
  )
})

test('a name on both points and cells is a choice, which is told', async () => {
  const { read, warnings } = folderOf({ 'a.vtk': mesh(0) })
  await expect(read({ snapshots: 'a.vtk' })).rejects.toThrow('point:p, cell:p')
  expect((await read({ snapshots: 'a.vtk:p' })).states[0]).toEqual(POINTS.map(valueAt(0)))
  expect(warnings.join()).toMatch(/cell:p/)
})

test('the volumes of any mesh serve as weights', async () => {
  const { read } = folderOf({ 'a.vtk': mesh(0) })
  const weightsOf = async (field) =>
    (await read({ snapshots: 'a.vtk', field, weights: 'volumes' })).layout.content.weights
  expectNear(
    await weightsOf('cell:p'),
    range(12, (k) => (k < 6 ? 0.5 : 1.5)),
  )
  expect((await weightsOf('point:p')).reduce((a, b) => a + b)).toBeCloseTo(12, 12)
})

test("a solver's export gives its fields, whatever the order of rows and columns", async () => {
  const first = POINTS.map((point, k) => [k + 1, ...point, valueAt(0)(point), -k])
  const second = first.map(([id, x, y, p, T]) => [T + 1, y, p + 100, x, id]).toReversed()
  const { read, notes } = folderOf({
    'a.csv': csv('nodenumber,x-coordinate,y-coordinate,Pressure (Pa),temperature', ...first),
    'b.csv': csv('temperature,y-coordinate,Pressure (Pa),x-coordinate,nodenumber', ...second),
    'c.csv': csv(
      'x-coordinate,y-coordinate,Pressure (Pa)',
      ...first.map(([, x, y, p]) => [x + 0.3, y, p]),
    ),
  })
  const { states, layout } = await read({ snapshots: ['a.csv', 'b.csv'] })
  expect(states[1]).toEqual([...POINTS.map(valueAt(1)), ...range(12, (k) => 1 - k)])
  expect(layout.content.fields.map(({ name }) => name)).toEqual(['Pressure', 'temperature'])
  expect(notes.join()).toMatch(/x-coordinate, y-coordinate as coordinates/)
  await expect(read({ snapshots: '*.csv' })).rejects.toThrow(/c.csv: Its fields are Pressure, and/)
  await expect(read({ snapshots: '*.csv', field: 'pressure' })).rejects.toThrow(
    /c.csv: Its rows are not at the places/,
  )
})

test.each([
  ['histories', 'time,a,b,c\n0,1,2,3\n1,4,5,6', 'time,c,a,b\n2,9,7,8\n3,12,10,11'],
  ['bare tables', 'a,b,c\n1,2,3\n4,5,6', 'c,a,b\n9,7,8\n12,10,11'],
  ['numbered rows', 'id,a,b,c\n1,1,2,3\n2,4,5,6', 'id,c,a,b\n1,9,7,8\n2,12,10,11'],
])('the columns of %s are matched by name', async (_, a, b) => {
  const { states } = await folderOf({ 'a.csv': a, 'b.csv': b }).read({
    snapshots: '?.csv',
    along: 'rows',
  })
  expect(states.flat()).toEqual(range(12, (k) => k + 1))
})

test('fields of very different sizes are each fitted, and keep their names', async () => {
  const speeds = range(9, (k) => 1 + k / 8)
  const row =
    (speed) =>
    ([x, y]) => [
      x,
      y,
      speed * x,
      speed ** 2 * y,
      1e5 + 1e4 * speed * x,
      1e-6 * Math.sin(speed + x * y),
    ]
  const files = speeds.map((speed, k) => [
    `run${k}.csv`,
    csv('x,y,U_x,U_y,p,c', ...POINTS.map(row(speed))),
  ])
  const { fitted } = folderOf({
    ...Object.fromEntries(files),
    'speeds.txt': csv('speed', ...speeds),
  })
  const { rom, summary } = await fitted(
    { snapshots: 'run*', parameters: 'speeds.txt' },
    { modes: 5 },
  )
  expect(Object.keys(summary.error.variation)).toEqual(['U', 'p', 'c'])
  expect(summary.error.worst).toBeLessThan(1e-3)
  const { data } = rom.states(rom.predict({ speed: 1.55 }))
  const exact = POINTS.map(row(1.55))
  expectNear(
    data.subarray(0, 24),
    exact.map((values) => values.slice(2, 4)),
    3,
  )
  expectNear(
    data.subarray(36),
    exact.map((values) => values[5]),
    9,
  )
})

test('points that every snapshot lacks are NaN in a prediction, and take no part in it', async () => {
  const masked = (time) => wave(time).map((value, i) => (i % 5 === 2 ? Number.NaN : value))
  const times = range(30, (k) => k / 10)
  const { fitted } = folderOf({ 'a.npy': array(times.map(masked)), 't.csv': csv(...times) })
  const { rom, summary } = await fitted({ snapshots: 'a.npy', times: 't.csv' }, { end: 5 })
  const last = rom.states(rom.predict(), Float64Array.of(5)).data
  expect([...last].map(Number.isNaN)).toEqual(masked(0).map(Number.isNaN))
  expectNear(last.filter(Number.isFinite), masked(5).filter(Number.isFinite))
  expect(summary.error.training).toBeLessThan(1e-10)
  expect(rom.predict().trust.verdict).toBe('good')
})

test.each([0, 2])(
  'a point that only snapshot %i lacks is named, or left out if asked',
  async (lacking) => {
    const rows = range(3, (j) => range(5, (i) => (j === lacking && i === 3 ? Number.NaN : i + j)))
    const { read } = folderOf({ 'a.npy': array(rows) })
    await expect(read({ snapshots: 'a.npy' })).rejects.toThrow(
      new RegExp(`Snapshot ${lacking} holds NaN at entry 3.*--missing any`),
    )
    const { states, layout } = await read({ snapshots: 'a.npy', missing: 'any' })
    expect([[...layout.content.missing], states[1]]).toEqual([[3], [1, 2, 3, 0, 5]])
  },
)
