import { seededRandom } from '@subspan/core'
import { columnsOf, matrix } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { BoxTree } from './box-tree'
import { locatorOf } from './locator'
import { Mapping } from './mapping'
import { matchGrids } from './match'
import { centroids } from './measures'
import { rectilinearGrid } from './structured'

const rms = (values) =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)

/** The unit cube with so many cells along each axis, bent by `shape`. */
function block(cells, shape = (point) => point) {
  const grid = rectilinearGrid(...cells.map((n) => Array.from({ length: n + 1 }, (_, k) => k / n)))
  for (const point of columnsOf(grid.points)) point.set(shape([...point]))
  return grid
}

function mapped(from, to, location, field) {
  const [source, reference] = [from, to].map((grid) => locatorOf(grid, location))
  const [given, exact] = [source, reference].map(({ places }) =>
    Float64Array.from(columnsOf(places), field),
  )
  const mapping = new Mapping(source, reference)
  const values = mapping.apply(given, 1)
  const error = rms(values.map((value, i) => value - exact[i]))
  return { mapping, values, error, estimate: Math.sqrt(mapping.errorOf(given, values, 1).error) }
}

/** One cell thick, at an angle to the axes, with layers 1e4 times thinner at the wall than far from it. */
function slantedLayers([x, y, z]) {
  const height = Math.expm1(9 * y) / Math.expm1(9)
  return [0.8 * x - 0.6 * height, 0.6 * x + 0.8 * height, 1e-3 * z]
}

const MESHES = [
  ['a line', (n) => block([4 * n])],
  ['a plane', (n) => block([n, n + 1])],
  ['one layer of cells', (n) => block([n, n + 1, 1], ([x, y, z]) => [x, y, 1e-3 * z])],
  ['a solid', (n) => block([n, n + 1, n - 1])],
  ['a boundary layer', (n) => block([n, 2 * n, 1], slantedLayers)],
].flatMap(([name, mesh]) => ['cell', 'point'].map((location) => [name, location, mesh]))

it.each(MESHES)(
  'on %s, a %s field is exact if linear, and else of second order',
  (_, location, mesh) => {
    const linear = mapped(mesh(5), mesh(7), location, ([x, y, z]) => 1 + x - 2 * y + 3 * z)
    expect([linear.mapping.uncovered, linear.mapping.dropped]).toEqual([0, 0])
    expect(linear.error).toBeLessThan(1e-8)
    const smooth = ([x, y, z]) => Math.sin(2 * x + y) * Math.cos(y - z)
    const [coarse, fine] = [6, 12].map((n) => mapped(mesh(n), mesh(7), location, smooth))
    expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.7)
  },
)

it.each([
  [8, 29],
  [20, 23],
])('from %i cells across to %i, the error is told within a factor of three', (from, to) => {
  const { error, estimate } = mapped(
    block([from, from]),
    block([to, to]),
    'cell',
    ([x, y]) => Math.sin(5 * x) * Math.cos(4 * y),
  )
  expect(Math.abs(Math.log(estimate / error))).toBeLessThan(Math.log(3))
})

it('follows a profile through layers that are thinner than the offset of their centres', () => {
  const profile = ([x, y]) => Math.log(1e-4 + 0.8 * y - 0.6 * x)
  const [from, to] = [block([5, 40, 1], slantedLayers), block([7, 33, 1], slantedLayers)]
  // It rises by 0.22 from one layer to the next.
  expect(mapped(from, to, 'cell', profile).error).toBeLessThan(0.01)
})

it.each([0.1, 0.5])('stays within the two sides of a step at %d', (edge) => {
  for (const location of ['cell', 'point']) {
    const step = ([x, y]) => Number(x + 0.05 * y < edge)
    const { values } = mapped(block([10, 10]), block([37, 31]), location, step)
    expect(Math.min(...values)).toBeCloseTo(0, 12)
    expect(Math.max(...values)).toBeCloseTo(1, 12)
  }
})

it('maps between the facets of a curved surface', () => {
  const tube = ([x, y]) => [Math.cos(2 * Math.PI * x), Math.sin(2 * Math.PI * x), y]
  const { mapping, error } = mapped(
    block([64, 8], tube),
    block([47, 7], tube),
    'cell',
    ([x, y, z]) => x * y + z,
  )
  expect([mapping.uncovered, mapping.dropped]).toEqual([0, 0])
  // Half the second derivative along the arc, which is up to 2, times the square of half a facet.
  expect(error).toBeLessThan((Math.PI / 64) ** 2)
})

it('takes the centroid of a cell with a hanging point', () => {
  const points = matrix(3, 5, Float64Array.of(0, 0, 0, 1, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0))
  const cell = { connectivity: Int32Array.of(0, 1, 2, 3, 4), offsets: Int32Array.of(5) }
  const [x, y] = centroids({ points, ...cell, types: Int32Array.of(7) }).data
  expect(Math.hypot(x - 1, y - 1)).toBeLessThan(1e-14)
})

it('tells a rotor that has turned from one that is renumbered', () => {
  const [still, turned] = [block([3, 3]), block([3, 3], ([x, y]) => [1 - y, x, 0])]
  expect(matchGrids(still, turned, 'cell').kind).toBe('renumbered')
  expect(matchGrids(still, turned, 'cell', true).kind).toBe('moved')
})

it('finds the same nearest points as a full search', () => {
  const random = seededRandom(2)
  const points = matrix(
    3,
    300,
    new Float64Array(900).map(() => random.uniform()),
  )
  const [tree, all] = [new BoxTree(points), columnsOf(points)]
  for (const x of all.slice(0, 20)) {
    const distances = all.map((point) => Math.hypot(...point.map((value, k) => value - x[k])))
    const sorted = [...all.keys()].sort((i, j) => distances[i] - distances[j])
    expect([...tree.nearest(x, 7)]).toEqual(sorted.slice(0, 7))
  }
})
