import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { bytesOf, open, openIn, packed, said } from '../files.fixture'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const array = (name, values, attributes = '') =>
  `<DataArray type="Float64" Name="${name}" format="ascii" ${attributes}>${values.join(' ')}</DataArray>`
const arrays = (named) => Object.entries(named).map(([name, values]) => array(name, values))
const xml = (type, body, attributes = '') =>
  `<VTKFile type="${type}"><${type} ${attributes}>${body}</${type}></VTKFile>`
const data = ({ point = {}, cell = {} }) =>
  `<PointData>${arrays(point)}</PointData><CellData>${arrays(cell)}</CellData>`
const image = (extent, fields) =>
  xml('ImageData', `<Piece Extent="${extent}">${data(fields)}</Piece>`, 'Spacing="2 1 1"')

/** Segments between points along x. */
function line(x, fields) {
  const cells = x.slice(1).map((_, k) => k)
  const lists = {
    connectivity: cells.flatMap((k) => [k, k + 1]),
    offsets: cells.map((k) => 2 * k + 2),
    types: cells.map(() => 3),
  }
  const points = array(
    'xyz',
    x.flatMap((at) => [at, 0, 0]),
    'NumberOfComponents="3"',
  )
  const counts = `NumberOfPoints="${x.length}" NumberOfCells="${cells.length}"`
  const body = `<Points>${points}</Points><Cells>${arrays(lists)}</Cells>${data(fields)}`
  return xml('UnstructuredGrid', `<Piece ${counts}>${body}</Piece>`)
}

const listing = (type, tag, items) => xml(type, items.map((item) => `<${tag} ${item}/>`).join(''))
const pvd = (...items) => listing('Collection', 'DataSet', items)
const pieces = (type) => listing(type, 'Piece', ['Source="a"', 'Source="b"'])
const named = (file, name) => file.entries.find((entry) => entry.name === name)
const valuesOf = (file, name) => [...named(file, name).read()]
const fieldNames = ({ entries }) => entries.filter(({ field }) => field).map(({ name }) => name)

const GHOSTS = {
  file: pieces('PUnstructuredGrid'),
  a: line([0, 1, 2], {
    point: { u: [10, 11, -1], vtkGhostType: [0, 0, 1] },
    cell: { p: [5, -1], vtkGhostType: [0, 1] },
  }),
  b: line([0, 1, 2], {
    point: { u: [-1, -1, 12], vtkGhostType: [1, 1, 0] },
    cell: { p: [-1, 6], vtkGhostType: [1, 0] },
  }),
}
const HALVES = {
  file: pieces('PImageData'),
  a: image('1 2 0 1 0 0', { point: { u: [2, 3, 5, 6] }, cell: { p: [8] } }),
  b: image('0 1 0 1 0 0', { point: { u: [1, 2, 4, 5] }, cell: { p: [7] } }),
}
const BLOCKS = {
  file: xml(
    'vtkMultiBlockDataSet',
    '<DataSet name="fluid" file="a"/><DataSet name="empty"/><DataSet file="b"/><Block name="boundary"><DataSet name="lid" file="a"/></Block>',
  ),
  a: image('0 1 0 1 0 0', { cell: { p: [1] } }),
  b: line([0, 1], { cell: { p: [2] } }),
}

describe('VTK XML', () => {
  it('leaves out ghosts, and joins cells to the originals of their points', async () => {
    const file = await openIn(GHOSTS, 'file')
    expect(fieldNames(file)).toEqual(['u', 'p'])
    expect([valuesOf(file, 'u'), valuesOf(file, 'p')]).toEqual([
      [10, 11, 12],
      [5, 6],
    ])
    expect(named(file, 'p').note).toBe('Leaving out 2 ghost cells.')
    expect([...file.grid().connectivity]).toEqual([0, 1, 1, 2])
  })

  it('gives NaN where values are hidden or not valid', async () => {
    const point = { u: [1, 2, 3], vtkValidPointMask: [1, 0, 1], vtkGhostType: [2, 0, 0] }
    const file = await open(line([0, 1, 2], { point, cell: { p: [4, 5], vtkGhostType: [0, 32] } }))
    expect([valuesOf(file, 'u'), valuesOf(file, 'p')]).toEqual([
      [NaN, NaN, 3],
      [4, NaN],
    ])
  })

  it('puts structured pieces in their places', async () => {
    const file = await openIn(HALVES, 'file')
    expect([valuesOf(file, 'u'), valuesOf(file, 'p')]).toEqual([
      [1, 2, 3, 4, 5, 6],
      [7, 8],
    ])
    expect([...file.grid().points.data.subarray(15)]).toEqual([4, 1, 0])
    expect(file.gridKey()).not.toBe((await open(HALVES.a)).gridKey())
  })

  it('takes boundary blocks and those of a lower dimension as patches', async () => {
    const file = await openIn(BLOCKS, 'file')
    expect(fieldNames(file)).toEqual(['p', 'fluid:p', 'block1:p', 'lid:p'])
    expect([valuesOf(file, 'p'), valuesOf(file, 'block1:p')]).toEqual([[1], [2]])
  })

  it('refuses by name what it does not read, an image past the limit, and a file that lists itself', async () => {
    await expect(open(xml('vtkOverlappingAMR', ''))).rejects.toThrow(
      /"vtkOverlappingAMR".*not read/,
    )
    const huge = await open(image('0 9999 0 9999 0 9999', {}))
    expect(() => huge.grid()).toThrow(/beyond the limit/)
    await expect(open(pvd('file="file"'))).rejects.toThrow(/nesting of listed files/)
  })
})

describe('a series of VTK files', () => {
  const states = {
    a: line([0, 1], { cell: { p: [1] } }),
    b: line([0, 1], { cell: { p: [2], q: [7] } }),
    c: line([1, 2], { cell: { p: [3] } }),
  }

  it.each([
    ['the same part', ['part="0" file="a"', 'part="0" file="c"'], [3]],
    ['no part and the same grid', ['file="a"', 'part="" file="b"'], [2]],
    ['no part and another grid', ['file="a"', 'file="c"'], [1, 3]],
    ['other parts', ['part="0" file="a"', 'part="1" file="b"'], [1, 2]],
  ])('settles two files of one time with %s', async (_, items, wanted) => {
    const file = await openIn({ ...states, file: pvd(...items) }, 'file')
    expect(valuesOf(file, 'p')).toEqual(wanted)
    expect(said.filter((text) => /later state wins/.test(text))).toHaveLength(2 - wanted.length)
  })

  it('reads a .series by time, with a field that the first state lacks', async () => {
    const files = [
      ['c', 2],
      ['a', 0.5],
      ['b', 2],
    ].map(([name, time]) => ({ name, time }))
    const text = JSON.stringify({ 'file-series-version': '1.0', files })
    const file = await openIn({ ...states, file: text }, 'file')
    expect([named(file, 'p').field.times, valuesOf(file, 'p')]).toEqual([
      [0.5, 2],
      [1, 2],
    ])
    expect([named(file, 'q').field.times, valuesOf(file, 'q')]).toEqual([[2], [7]])
  })
})

/** A triangle and a tetrahedron given by its faces. */
function legacy(binary) {
  const numbers = (type, ...values) => (binary ? packed(type, values, false) : values.join(' '))
  const faces = [4, 3, 0, 2, 1, 3, 0, 1, 3, 3, 1, 2, 3, 3, 0, 3, 2]
  const lines = [
    `# vtk DataFile Version 3.0\ncase='box' time='0.25'\n${binary ? 'BINARY' : 'ASCII'}`,
    'DATASET UNSTRUCTURED_GRID\nPOINTS 4 float',
    numbers('Float32', 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
    'CELLS 2 22',
    numbers('Int32', 3, 0, 1, 2, 17, ...faces),
    'CELL_TYPES 2',
    numbers('Int32', 5, 42),
    'CELL_DATA 2\nCOLOR_SCALARS paint 1',
    numbers('Uint8', 1, 0),
    'LOOKUP_TABLE mine 1',
    numbers('Uint8', 0, 0, 0, 1),
    'SCALARS p%20rgh double\nLOOKUP_TABLE mine',
    numbers('Float64', 1.5, -2),
  ]
  return bytesOf(...lines.flatMap((part) => [part, '\n']))
}

describe('legacy VTK', () => {
  const text = legacy(false).toString()

  it.each([
    ['binary', legacy(true)],
    ['text', text],
    ['CR', text.replaceAll('\n', '\r')],
    ['CRLF and tabs', text.replaceAll('\n', '\r\n').replaceAll(' ', '\t')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['gzip', gzipSync(legacy(true))],
    ['lower case with Fortran exponents', text.toLowerCase().replace('1.5', '0.15D+01')],
  ])('is read in %s', async (_, content) => {
    const file = await open(content)
    expect(fieldNames(file)).toEqual(['p rgh'])
    expect([named(file, 'p rgh').field.times, valuesOf(file, 'p rgh')]).toEqual([[0.25], [1.5, -2]])
    expect(file.grid()).toMatchObject({
      connectivity: Int32Array.of(0, 1, 2, 0, 2, 1, 3),
      faceOffsets: Int32Array.of(-1, 17),
    })
  })
})

it.each([
  ['pieces with ghosts', GHOSTS],
  ['structured pieces', HALVES],
  ['blocks', BLOCKS],
  ['a legacy text', { file: legacy(false) }],
  ['a legacy binary', { file: legacy(true) }],
])('damage to %s gives a result or an input error', (_, files) => expectSafeWhenDamaged(files))
