import { describe, expect, it } from 'vitest'
import { bytesOf, open, openIn, packed } from '../files.fixture'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const int = (...values) => ({ type: 'Int32', values })
const real = (...values) => ({ type: 'Float32', values })

/** Lines and lists of numbers, stored as the specification says. */
function encode(records, { storage, little = true }, isGeometry = false) {
  if (storage === 'ascii') return `${records.flatMap((one) => one.values ?? one).join('\n')}\n`
  const stored = [...(isGeometry ? [`${storage} Binary`] : []), ...records].map((one) =>
    one.values ? packed(one.type, one.values, little) : Buffer.from(one.padEnd(80, '\0')),
  )
  const marker = ({ length }) => (storage === 'Fortran' ? packed('Int32', [length], little) : '')
  return bytesOf(...stored.flatMap((bytes) => [marker(bytes), bytes, marker(bytes)]))
}

const LAYOUTS = [
  { storage: 'ascii' },
  ...['C', 'Fortran'].flatMap((storage) => [true, false].map((little) => ({ storage, little }))),
]
const header = (ids) => ['', 'a test', `node id ${ids}`, `element id ${ids}`]
const inSteps = (...steps) => steps.flatMap((step) => ['BEGIN TIME STEP', ...step, 'END TIME STEP'])
const named = (file, name) => file.entries.find((entry) => entry.name === name)
const valuesOf = (file, name) => [...named(file, name).read()]

/** A triangle, a ghost and a polygon, with an edge. They move along x; times share files. */
function moving(layout) {
  // biome-ignore format: a record to an item, a section to a line
  const geometry = (x) => [
    ...header('given'), 'extents', real(0, 9, 0, 1, 0, 0),
    'part', int(1), 'plate', 'coordinates', int(5), int(50, 40, 30, 20, 10),
    real(x, x + 1, x + 1, x, 9), real(0, 0, 1, 1, 0), real(0, 0, 0, 0, 0),
    'tria3', int(1), int(7), int(1, 2, 3),
    'g_tria3', int(1), int(8), int(2, 5, 3),
    'nsided', int(1), int(9), int(3), int(1, 3, 4),
    'part', int(4), 'Edge', 'coordinates', int(2), int(50, 40), real(x, x + 1), real(0, 0), real(0, 0),
    'bar2', int(1), int(3), int(1, 2),
  ]
  // biome-ignore format: as above
  const pressure = (p) => [
    'p', 'part', int(1), 'nsided undef', real(-99), real(p === 3 ? -99 : p + 0.5),
    'tria3', real(p), 'g_tria3', real(-1),
    'part', int(4), 'bar2', real(10 * p),
  ]
  const velocity = ['U', 'part', int(1), 'coordinates partial', int(2), int(4, 2)]
  return {
    file: `FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: 1 1 "the geo"\nVARIABLE
scalar per element: 1 2 p p.** # by file set
vector per node: 2 U U.***\nconstant per case: Re 100
TIME\ntime set: 1\nnumber of steps: 3\ntime values: 0.1\n0.2 0.3
time set: 2\nnumber of steps: 1\nfilename numbers: 12\ntime values: 0.25
FILE\nfile set: 1\nnumber of steps: 3
file set: 2\nfilename index: 1\nnumber of steps: 2\nfilename index: 5\nnumber of steps: 1\n`,
    'the geo': encode(inSteps(...[0, 1, 2].map(geometry)), layout, true),
    'p.01': encode(inSteps(pressure(1), pressure(2)), layout),
    'p.05': encode(inSteps(pressure(3)), layout),
    'U.012': encode([...velocity, real(1, 4), real(2, 5), real(3, 6)], layout),
  }
}

/** Blocks of 3 x 2 points of each kind. */
function blocks(layout) {
  // biome-ignore format: as above
  const geometry = [
    ...header('off'),
    'part', int(1), 'a', 'block iblanked', int(3, 2, 1),
    real(0, 1, 2, 0, 1, 2), real(0, 0, 0, 1, 1, 1), real(0, 0, 0, 0, 0, 0), int(1, 1, 1, 1, 1, 0),
    'part', int(2), 'b', 'block rectilinear range', int(9, 2, 1), int(4, 6, 1, 2, 1, 1),
    real(0, 1, 2), real(0, 1), real(0),
    'part', int(3), 'c', 'block uniform with_ghost', int(3, 2, 1), real(0, 0, 0), real(1, 1, 1),
    'ghost_flags', int(0, 1), 'element_ids', int(5, 6),
  ]
  const values = [1, 3].flatMap((part) => ['part', int(part), 'block', real(1, 2, 3, 4, 5, 6)])
  return {
    file: 'FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: geo\nVARIABLE\nscalar per node: T T\n',
    geo: encode(geometry, layout, true),
    T: encode(['T', ...values], layout),
  }
}

describe.each(LAYOUTS)('EnSight Gold as %j', (layout) => {
  it('has file sets, a moving mesh, ghosts, a patch, and undefined and partial values', async () => {
    const file = await openIn(moving(layout), 'file')
    expect(named(file, 'p').field.times).toEqual([0.1, 0.2, 0.3])
    expect(valuesOf(file, 'p')).toEqual([1, 1.5, 2, 2.5, 3, NaN])
    expect(valuesOf(file, 'Edge:p')).toEqual([10, 20, 30])
    expect(valuesOf(file, 'U')).toEqual([NaN, NaN, NaN, 4, 5, 6, NaN, NaN, NaN, 1, 2, 3])
    expect(named(file, 'Edge:U')).toBeUndefined()
    expect([...file.grid().connectivity]).toEqual([0, 1, 2, 0, 2, 3])
    const times = [0.1, 0.2, 0.25, 0.3]
    expect(times.map((time) => file.grid({ time }).points.data[0])).toEqual([0, 1, 1, 2])
    expect(new Set(times.map((time) => file.gridKey({ time }))).size).toBe(3)
  })

  it('has structured blocks', async () => {
    const file = await openIn(blocks(layout), 'file')
    expect(valuesOf(file, 'T')).toEqual([1, 2, 3, 4, 5, NaN, ...Array(6).fill(NaN), 1, 2, 4, 5])
    expect(file.grid({ part: 'b' })).toEqual(file.grid({ part: 'a' }))
    expect([...file.grid({ part: 'c' }).points.data]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0])
  })
})

it('takes the elements from one step where only the coordinates change', async () => {
  const nodes = (x) => [
    ...header('off'),
    'part',
    int(1),
    'rod',
    'coordinates',
    int(2),
    real(0, x, 0, 0, 0, 0),
  ]
  const files = {
    file: 'FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: 1 g* change_coords_only 1\nTIME\ntime set: 1\nnumber of steps: 2\ntime values: 0 1',
    g0: encode(nodes(1), LAYOUTS[0]),
    g1: encode([...nodes(2), 'bar2', int(1), int(2, 1)], LAYOUTS[0]),
  }
  const { points, connectivity } = (await openIn(files, 'file')).grid({ time: 0 })
  expect([points.data[3], ...connectivity]).toEqual([1, 1, 0])
})

it.each([
  ['FORMAT\ntype: ensight\nGEOMETRY\nmodel: geo\n', /EnSight 6/],
  ['FORMAT\ntype: master_server gold\nSERVERS\nnumber of servers: 2\n', /\.sos/],
  [blocks(LAYOUTS[0]).geo, /Name its \.case file/],
])('refuses by name what is no Gold case (%#)', (content, message) =>
  expect(open(content)).rejects.toThrow(message),
)

it.each([
  ['text', moving(LAYOUTS[0])],
  ['Fortran binary', moving(LAYOUTS[3])],
  ['blocks', blocks(LAYOUTS[1])],
])('damage to EnSight %s gives a result or an input error', (_, files) =>
  expectSafeWhenDamaged(files),
)
