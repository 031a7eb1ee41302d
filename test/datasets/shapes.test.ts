// Runs whose meshes differ: in their points, or altogether.
import { seededRandom } from '@subspan/core'
import { expect, test } from 'vitest'
import { csv, expectNear, folderOf, range, triangles } from './files.fixture'

const linear = ([x, y]) => 1 + 2 * x - 3 * y
const smooth = ([x, y]) => Math.sin(2 * x) * Math.cos(3 * y)
const xyz = (points) => points.flatMap(([x, y]) => [x, y, 0])

/** The unit square in triangles, bent by `shape`, with those that `keep` accepts. */
function plate(n, { shape = (point) => point, keep = () => true } = {}) {
  const unit = range((n + 1) ** 2, (k) => [(k % (n + 1)) / n, Math.floor(k / (n + 1)) / n])
  const centreIn = (points) => (cell) =>
    [0, 1].map((axis) => cell.reduce((sum, k) => sum + points[k][axis], 0) / 3)
  const cells = range(n * n, (k) => k + Math.floor(k / n))
    .flatMap((k) => [
      [k, k + 1, k + n + 2],
      [k, k + n + 2, k + n + 1],
    ])
    .filter((cell) => keep(centreIn(unit)(cell)))
  const points = unit.map(shape)
  return { points, cells, centres: cells.map(centreIn(points)) }
}

const fileOf = (mesh, field = linear) =>
  triangles({ ...mesh, atPoints: mesh.points.map(field), atCells: mesh.centres.map(field) })
const bulged = (height) => plate(3, { shape: ([x, y]) => [x, y * (1 + height * x * (1 - x))] })
const CELLS = { snapshots: '*.vtk', field: 'cell:p' }

test('the shape is predicted with the fields', async () => {
  const heights = [0, 0.2, 0.4, 0.6, 0.8]
  const { fitted, notes, warnings } = folderOf({
    ...Object.fromEntries(heights.map((height, k) => [`${k}.vtk`, fileOf(bulged(height))])),
    'h.csv': csv('h', ...heights),
  })
  const { rom } = await fitted({ ...CELLS, parameters: 'h.csv', weights: 'volumes' })
  const { centres, points } = bulged(0.5)
  expectNear(rom.states(rom.predict({ h: 0.5 })).data, [...centres.map(linear), ...xyz(points)], 6)
  expect(notes.join()).toMatch(/differ in shape/)
  expect(warnings).toEqual([])
})

test('equal meshes have a shape only if asked, whose points share the volume', async () => {
  const { read } = folderOf({ 'a.vtk': fileOf(plate(3)), 'b.vtk': fileOf(plate(3), smooth) })
  expect((await read(CELLS)).states[1]).toHaveLength(18)
  const { fields, weights } = (await read({ ...CELLS, shapes: 'predict', weights: 'volumes' }))
    .layout.content
  expect(fields[1]).toEqual({
    name: 'points',
    components: 3,
    location: 'point',
    count: 16,
    isGeometry: true,
  })
  expectNear(weights, [...range(18, () => 1 / 18), ...range(48, () => 1 / 16)])
})

test('a mass matrix is extended to the shape', async () => {
  const entries = range(18, (k) => `${k + 1} ${k + 1} 2`).join('\n')
  const { read } = folderOf({
    'a.vtk': fileOf(bulged(0)),
    'b.vtk': fileOf(bulged(1)),
    'm.mtx': `%%MatrixMarket matrix coordinate real general\n18 18 18\n${entries}\n`,
  })
  const { rowStart, columns, values } = (await read({ ...CELLS, weights: 'm.mtx' })).layout.content
    .weights
  expect([[...rowStart], [...columns]]).toEqual([range(67), range(66)])
  expectNear(
    values,
    range(66, (k) => (k < 18 ? 2 : 36 / 16)),
  )
})

test('renumbered runs keep their shapes beside morphed ones', async () => {
  const reversed = (mesh) => ({
    ...mesh,
    cells: mesh.cells.toReversed(),
    centres: mesh.centres.toReversed(),
  })
  const flat = bulged(0)
  const backwards = {
    ...flat,
    points: flat.points.toReversed(),
    cells: flat.cells.map((cell) => cell.map((k) => 15 - k)),
  }
  const { read } = folderOf({
    'a.vtk': fileOf(flat),
    'b.vtk': fileOf(reversed(backwards)),
    'c.vtk': fileOf(reversed(bulged(1))),
  })
  const { states } = await read({ ...CELLS, field: 'cell:p,point:p' })
  const stateOf = ({ centres, points }) => [...[...centres, ...points].map(linear), ...xyz(points)]
  expectNear(states, [flat, flat, bulged(1)].map(stateOf))
})

test('a small body in a far field is seen to move, and rounding is not', async () => {
  const far = (nudge) =>
    plate(3, { shape: ([x, y]) => [1e3 * x ** 8, 1e3 * y ** 8 + (y === 0 ? nudge : 0)] })
  const rounded = {
    ...far(0),
    points: far(0).points.map((point) => point.map((x) => +x.toPrecision(6))),
  }
  const { read } = folderOf({
    'a.vtk': fileOf(far(0)),
    'b.vtk': fileOf(far(0.01)),
    'c.vtk': fileOf(rounded),
  })
  const statesOf = async (other) => (await read({ ...CELLS, snapshots: ['a.vtk', other] })).states
  expectNear((await statesOf('b.vtk'))[1].slice(18), xyz(far(0.01).points))
  expect((await statesOf('c.vtk'))[1]).toHaveLength(18)
})

test('tables that correspond in their order have a shape, also on a named mesh', async () => {
  const table = (points) => csv('x,y,p', ...points.map((point) => [...point, linear(point)]))
  const { read, warnings } = folderOf({
    'a.csv': table(bulged(0).points),
    'b.csv': table(bulged(1).points),
    'a.txt': table(bulged(0).centres),
    'b.txt': table(bulged(1).centres),
    'mesh.vtk': fileOf(bulged(0)),
  })
  const { points } = bulged(1)
  for (const mesh of [undefined, 'mesh.vtk']) {
    const { states } = await read({ snapshots: '*.csv', match: 'order', mesh })
    expectNear(states[1], [...points.map(linear), ...xyz(points)])
  }
  const { states } = await read({ snapshots: '*.txt', match: 'order', mesh: 'mesh.vtk' })
  expect(states[1]).toHaveLength(18)
  expect(warnings.join()).toMatch(/b.txt .* its points have moved/)
})

test('a linear field is mapped exactly from another mesh, on cells and on points', async () => {
  const reference = plate(7, { shape: ([x, y]) => [x ** 1.5, y] })
  const { read, warnings } = folderOf({ 'a.vtk': fileOf(reference), 'b.vtk': fileOf(plate(5)) })
  const { states, mappingErrors } = await read({ ...CELLS, field: 'cell:p,point:p' })
  expectNear(states[1], [...reference.centres, ...reference.points].map(linear))
  expectNear([mappingErrors['cell:p'], mappingErrors['point:p']], [0, 0])
  expect(warnings).toEqual([
    expect.stringMatching(/b.vtk are mapped .* 0% for cell:p, 0% for point:p\.$/),
  ])
})

test('a remeshed domain of other dimensions is another shape', async () => {
  const longer = ([x, y]) => [1.5 * x, y - 0.2]
  const { read } = folderOf({
    'a.vtk': fileOf(plate(4)),
    'b.vtk': fileOf(plate(6, { shape: longer })),
  })
  const { centres, points } = plate(4, { shape: longer })
  expectNear((await read(CELLS)).states[1], [...centres.map(linear), ...xyz(points)])
})

test('places outside the other domain are counted, both ways', async () => {
  const holed = plate(8, {
    keep: ([x, y]) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.25,
  })
  const { read, warnings } = folderOf({
    'a.vtk': fileOf(plate(4)),
    'b.vtk': fileOf(holed),
    'c.vtk': fileOf(plate(4)),
  })
  await read({ ...CELLS, snapshots: ['a.vtk', 'b.vtk'] })
  await read({ ...CELLS, snapshots: ['b.vtk', 'c.vtk'] })
  expect(warnings[0]).toMatch(
    /25% of the cells of \S*a.vtk lie outside \S*b.vtk, and take its nearest/,
  )
  expect(warnings[1]).toMatch(/25% of the cells of \S*c.vtk lie outside \S*b.vtk, and are left out/)
})

test.each([
  [
    'lies elsewhere',
    fileOf(plate(5, { shape: ([x, y]) => [x + 2, y] })),
    /overlaps .* 100% of its cells/,
  ],
  [
    'has other units',
    fileOf(plate(5, { shape: ([x, y]) => [1e3 * x, 1e3 * y] })),
    /Check its units/,
  ],
  ['holds finer detail', fileOf(plate(20), ([x]) => Math.sin(60 * x)), /would change it by \d+%/],
])('a mesh that %s is refused', async (_, other, cause) => {
  const { read } = folderOf({ 'a.vtk': fileOf(plate(4)), 'b.vtk': other })
  const { message } = await read(CELLS).catch((error) => error)
  expect(message).toMatch(cause)
  expect(message).toMatch(/b.vtk: .*--match order/)
})

test('tables at other places are mapped only if asked', async () => {
  const random = seededRandom(1)
  const [a, b] = [60, 90].map((count) => range(count, () => [random.uniform(), random.uniform()]))
  const table = (points) => csv('x,y,p', ...points.map((point) => [...point, linear(point)]))
  const { read } = folderOf({ 'a.csv': table(a), 'b.csv': table(b) })
  await expect(read({ snapshots: '*.csv' })).rejects.toThrow(/not at the places .*--match nearest/)
  expectNear((await read({ snapshots: '*.csv', match: 'nearest' })).states[1], a.map(linear))
})
