import { CELL, modelFields } from '@subspan/core'
import { fromColumns, gather } from '@subspan/linalg'
import { expect, test } from 'vitest'
import { INVALID } from '../draw/colour'
import { renderPodPage, renderReport } from '../index'
import { packed, unpack } from '../page/pack'
import { madeUpStudy } from '../study/study.fixture'
import { drawingOf, frameOf } from './drawing'
import { curveOf, Rasters } from './flat'
import { cornersOf, movedPositions, normalOf, sheetValues } from './sheet'

const BUDGET = { polygons: 1e4, entries: 1e5 }
const sum = (values) => values.reduce((total, value) => total + value, 0)
const polygonsOf = (sheet) => Array.from(sheet.ends, (_, polygon) => cornersOf(sheet, polygon))

function gridOf(points, cells, type) {
  let end = 0
  return {
    points: fromColumns(points),
    connectivity: Int32Array.from(cells.flat()),
    offsets: Int32Array.from(cells, ({ length }) => {
      end += length
      return end
    }),
    types: new Int32Array(cells.length).fill(type),
  }
}

/** The unit cube in nx by ny by nz boxes, each cut into these cells of its corners. */
function cube([nx, ny, nz], type = CELL.voxel, parts = [[0, 1, 2, 3, 4, 5, 6, 7]], map = (p) => p) {
  const [points, cells] = [[], []]
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        const corner = (c) =>
          points.length + (c & 1) + (nx + 1) * (((c >> 1) & 1) + (ny + 1) * (c >> 2))
        if (i < nx && j < ny && k < nz) cells.push(...parts.map((part) => part.map(corner)))
        points.push(map([i / nx, j / ny, k / nz]))
      }
    }
  }
  return gridOf(points, cells, type)
}

const TETRAHEDRA = [
  [1, 3],
  [1, 5],
  [2, 3],
  [2, 6],
  [4, 5],
  [4, 6],
].map((pair) => [0, ...pair, 7])
const BOX_FACES = [
  [0, 1, 3, 2],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 3, 7, 5],
]

function asPolyhedra(grid) {
  const faces = Array.from(grid.types).flatMap((_, cell) => [
    6,
    ...BOX_FACES.flatMap((face) => [4, ...face.map((k) => grid.connectivity[8 * cell + k])]),
  ])
  const faceOffsets = grid.types.map((_, cell) => 31 * (cell + 1))
  return {
    ...grid,
    types: grid.types.map(() => CELL.polyhedron),
    faces: Int32Array.from(faces),
    faceOffsets,
  }
}

const onPoints = (grid) => ({
  name: 'T',
  components: 1,
  location: 'point',
  count: grid.points.cols,
})
const onCells = (grid) => ({ name: 'p', components: 1, location: 'cell', count: grid.types.length })
const linear = (xyz) =>
  Float64Array.from(
    { length: xyz.length / 3 },
    (_, i) => xyz[3 * i] + 2 * xyz[3 * i + 1] - 3 * xyz[3 * i + 2],
  )

function drawn(grid, fields, state, { budget = BUDGET, missing } = {}) {
  const { drawing, selection } = drawingOf(
    { ...modelFields(fields), mesh: { grid, fields }, missing },
    budget,
  )
  const frames =
    state &&
    drawing.quantities.map((each) => frameOf(drawing, each, gather(state, selection.entries)))
  return { drawing, ...drawing, ...selection, frames }
}

test.each([
  ['boxes', cube([3, 4, 5])],
  ['tetrahedra', cube([3, 4, 5], CELL.tetrahedron, TETRAHEDRA)],
  ['polyhedra', asPolyhedra(cube([3, 4, 5]))],
])('the boundary of %s holds the volume, and slices keep areas and a linear field', (_, grid) => {
  const {
    scenes: [{ surface, slices }],
    frames,
  } = drawn(grid, [onPoints(grid)], linear(grid.points.data))
  // The divergence theorem, for the field (x - 2, 0, 0): only outward normals give it.
  const fluxes = polygonsOf(surface).map(
    (corners) =>
      (normalOf(corners, surface.positions)[0] / 2) * (surface.positions[3 * corners[0]] - 2),
  )
  expect(sum(fluxes)).toBeCloseTo(1, 5)
  expect(
    sum(
      polygonsOf(surface).map((corners) => Math.hypot(...normalOf(corners, surface.positions)) / 2),
    ),
  ).toBeCloseTo(6, 5)
  for (const [axis, stack] of slices.entries()) {
    expect(stack.length).toBeGreaterThan(2)
    for (const { sheet } of stack) {
      expect(
        sum(polygonsOf(sheet).map((corners) => normalOf(corners, sheet.positions)[axis] / 2)),
      ).toBeCloseTo(1, 5)
      const exact = linear(sheet.positions)
      expect(
        Math.max(
          ...sheetValues(sheet, frames[0].values).map((value, i) => Math.abs(value - exact[i])),
        ),
      ).toBeLessThan(1e-6)
    }
  }
})

test('only the drawn cells are kept, and each polygon has the magnitude of its own', () => {
  const grid = cube([20, 20, 20])
  const state = new Float64Array(3 * 8000).map((_, k) => [3, 4, 0][k % 3] * Math.floor(k / 3))
  const budget = { polygons: 6000, entries: 1e9 }
  const { scenes, entries, quantities, frames } = drawn(
    grid,
    [{ ...onCells(grid), name: 'U', components: 3 }],
    state,
    { budget },
  )
  expect(quantities.map(({ name }) => name)).toEqual(['|U|', 'U_x', 'U_y', 'U_z'])
  expect(entries.length / 3).toBeLessThan(5000)
  const { at, sheet } = scenes[0].slices[2][1]
  expect([...sheetValues(sheet, frames[0].values)]).toEqual(
    Array.from({ length: 400 }, (_, i) => 5 * (400 * Math.floor(20 * at) + i)),
  )
})

test('predicted points move a picture, and are no field to colour by', () => {
  const grid = cube([3, 3, 1])
  const shape = { ...onPoints(grid), name: 'points', components: 3, isGeometry: true }
  const state = Float64Array.of(
    ...new Float64Array(9),
    ...grid.points.data.map((value) => 2 * value),
  )
  const {
    drawing,
    scenes: [scene],
    quantities,
    frames: [{ points }],
  } = drawn(grid, [onCells(grid), shape], state)
  expect(quantities).toHaveLength(1)
  expect(movedPositions(scene, scene.surface, points)).toEqual(
    scene.surface.positions.map((value) => 2 * value),
  )
  expect(new Rasters(100).of(drawing, quantities[0], points).x).toEqual([0, 2])
})

const dots = (place) => {
  const points = Array.from({ length: 30 }, (_, i) => place(i))
  return gridOf(
    points,
    points.map((_, i) => [i]),
    CELL.vertex,
  )
}

test.each([
  [
    'a wedge',
    cube([4, 3, 1], CELL.voxel, undefined, ([x, y, z]) => [x, y, 0.1 * y * (z - 0.5)]),
    'plane',
    2,
  ],
  ['a layer across y', cube([4, 1, 3]), 'plane', 1],
  ['a row of cells', cube([1, 6, 1]), 'line', 1],
  [
    'a curved surface',
    cube([4, 4, 1], CELL.pixel, [[0, 1, 2, 3]], ([x, y]) => [x, y, (x * y) / 2]),
    'space',
    2,
  ],
  [
    'a curved ribbon',
    cube([4, 1, 1], CELL.pixel, [[0, 1, 4, 5]], ([x, , z]) => [x, (x * x) / 2, z]),
    'profile',
    0,
  ],
  ['dots on a slanted line', dots((i) => [i, 2 * i, 1]), 'line', 1],
  ['dots in a plane', dots((i) => [5, Math.sin(i), Math.cos(3 * i)]), 'plane', 0],
  ['dots in space', dots((i) => [i, (i % 2) / 2, (i % 3) ** 2]), 'space', 1],
])('%s is drawn as what it is', (_, grid, kind, axis) => {
  for (const field of [onCells(grid), onPoints(grid)])
    expect(drawn(grid, [field]).scenes[0]).toMatchObject({ kind, axis })
})

test('a curve runs along its coordinate, however far from zero that is', () => {
  const grid = dots((i) => [0, 5e6 - i / 64, 0])
  const { drawing, quantities, frames } = drawn(
    grid,
    [onPoints(grid)],
    new Float64Array(30).map((_, i) => i),
  )
  const { against, x, y } = curveOf(drawing, quantities[0], frames[0])
  expect([against, x[0], x[1], y[0]]).toEqual(['y', 5e6 - 29 / 64, 5e6 - 28 / 64, 29])
})

test('a missing entry is blank, and any other that is not finite is marked', () => {
  const grid = cube([2, 2, 1])
  const state = Float64Array.of(0, Number.NaN, Number.NaN, 0)
  const { drawing, quantities, frames } = drawn(grid, [onCells(grid)], state, {
    missing: Int32Array.of(1),
  })
  expect([...new Rasters(100).of(drawing, quantities[0]).paint(frames[0].values, [0, 1])]).toEqual([
    INVALID,
    1,
    1,
    0,
  ])
})

test('without the viewer a page has flat slices, and with it the script', () => {
  const grid = cube([3, 3, 3])
  const fields = [onPoints(grid)]
  const modes = fromColumns([linear(grid.points.data)])
  const pod = {
    name: 'cube',
    snapshots: 1,
    singularValues: Float64Array.of(1),
    modes,
    ...modelFields(fields),
    mesh: { grid, fields },
  }
  expect(renderPodPage(pod).match(/alt="Mode 1, [xyz] = 0.5"/g)).toHaveLength(3)
  expect(renderPodPage(pod, { viewerScript: () => 'turn()' })).toContain('<script>turn()</script>')
})

test('packed data come back whole, with text that cannot end their script', () => {
  const value = {
    name: '</script><!--',
    lists: [Int32Array.of(2 ** 31 - 1, -5), Uint8Array.of(200, 3), Float32Array.of(0.1)],
  }
  const [, textContent] = /^<script[^>]*>([^<]*)<\/script>$/.exec(packed(value).markup)
  expect(unpack({ textContent })).toEqual(value)
})

test("a solver's failed runs are listed as text", () => {
  const study = madeUpStudy({ geometry: undefined })
  study.summary.failedRuns = [{ parameters: { a: 2 }, cause: '<b>timed out', folder: 'runs/7' }]
  expect(renderReport(study)).toMatch(/Failed runs.*a = 2.*&#60;b&#62;timed out.*runs\/7/s)
})
