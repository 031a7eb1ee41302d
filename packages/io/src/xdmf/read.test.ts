import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { bytesOf, open, openIn, packed, said } from '../files.fixture'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const item = (dimensions, values) => `<DataItem Dimensions="${dimensions}">${values}</DataItem>`
const attribute = (name, data, center = 'Node') =>
  `<Attribute Name="${name}" Center="${center}">${data}</Attribute>`
const grid = (options, ...content) => `<Grid ${options}>\n${content.join('\n')}\n</Grid>`
const collection = (type, ...content) =>
  grid(`GridType="Collection" CollectionType="${type}"`, ...content)
const xdmf = (...grids) =>
  `<?xml version="1.0"?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" [<!ENTITY three "3">]>\n<Xdmf><Domain>${grids.join('\n')}</Domain></Xdmf>`
const time = (value) => `<Time Value="${value}"/>`
const valuesOf = ({ entries }, name) => [...entries.find((entry) => entry.name === name).read()]

const TRIANGLE = `<Topology TopologyType="Triangle" BaseOffset="1">${item('1 3', '1 2 <!-- last -->3')}</Topology>
<Geometry GeometryType="XY">${item('&three; 2', '0 0 1 0 0 1')}</Geometry>`
const INCLUDE = `<xi:include xpointer="xpointer(/Xdmf/Domain/Grid[@GridType='Uniform'][1]/*[self::Topology or self::Geometry])"/>`
const state = (name, t, values) =>
  grid(`Name="${name}"`, INCLUDE, time(t), attribute(name, item(3, values)))

/** As DOLFINx lays it out: the mesh, and then a collection for each function. */
const FUNCTIONS = xdmf(
  grid('Name="mesh" GridType="Uniform"', TRIANGLE),
  collection('Temporal', state('p', 2, '0 0 0'), state('p', 1, '1 2 3'), state('p', 2, '4 5 6D0')),
  collection('Temporal', state('T', 1, '7 7 7'), state('T', 2, '8 8 8')),
  collection('Temporal', state('rare', 2, '9 9 9')),
)

it('joins the functions of one mesh, each at its own times', async () => {
  const file = await open(FUNCTIONS)
  const fields = file.entries.filter(({ field }) => field)
  expect(fields.map(({ name, field }) => `${name} ${field.times}`)).toEqual([
    'p 1,2',
    'T 1,2',
    'rare 2',
  ])
  expect(valuesOf(file, 'p')).toEqual([1, 2, 3, 4, 5, 6])
  expect([...file.grid().connectivity]).toEqual([0, 1, 2])
  expect(said).toEqual([expect.stringMatching(/the later state wins/)])
})

it('reads other encodings and line ends alike', async () => {
  const wide = Buffer.from(`\ufeff${FUNCTIONS}`, 'utf16le')
  const ends = ['\r', '\r\n'].map((end) => FUNCTIONS.replaceAll('\n', end))
  for (const content of [wide, `\ufeff${FUNCTIONS}`, gzipSync(FUNCTIONS), ...ends])
    expect(valuesOf(await open(content), 'p')).toEqual([1, 2, 3, 4, 5, 6])
})

const piece = (name, value) =>
  grid(`Name="${name}"`, TRIANGLE, attribute('p', item(1, value), 'Cell'))
const PIECES = {
  file: xdmf(
    collection(
      'Temporal',
      `<Time TimeType="HyperSlab">${item(3, '0.1 0.2 2')}</Time>`,
      collection('Spatial', piece('a', 1), piece('b', 2)),
      '<xi:include href="later/b.xmf" xpointer="element(/1/1/1)"/>',
    ),
  ),
  'later/b.xmf': xdmf(collection('Spatial', piece('a', 3), piece('b', 4))),
}

it('joins pieces, also from other files', async () => {
  const file = await openIn(PIECES, 'file')
  expect(file.entries[0].field.times).toEqual([0.1, 0.3])
  expect(valuesOf(file, 'p')).toEqual([1, 2, 3, 4])
  expect(valuesOf(file, 'b:p')).toEqual([2, 4])
})

it.each([
  ['2DCoRectMesh', 'ORIGIN_DXDY', item(2, '5 1') + item(2, '2 0.5')],
  ['2DRectMesh', 'VXVY', item(3, '1 1.5 2') + item(2, '5 7')],
  ['2DSMesh', 'X_Y', item('2 3', '1 1.5 2 1 1.5 2') + item('2 3', '5 5 5 7 7 7')],
])('places the points of a %s', async (topology, geometry, items) => {
  const mesh = `<Topology TopologyType="${topology}" Dimensions="2 3"/><Geometry Type="${geometry}">${items}</Geometry>`
  const { points, types } = (await open(xdmf(grid('', mesh)))).grid()
  expect([...points.data]).toEqual([5, 7].flatMap((y) => [1, 1.5, 2].flatMap((x) => [x, y, 0])))
  expect([...types]).toEqual([9, 9])
})

const BINARY = '<DataItem Format="Binary" Dimensions="2 3" Endian="Big" Seek="2">raw</DataItem>'
const REFERENCE = `<DataItem Reference="XML">/Xdmf/Domain/Grid/Attribute[@Name="row"]/DataItem</DataItem>`
const ITEMS = {
  file: xdmf(
    grid(
      '',
      `<Topology Type="Mixed">${item(14, '16 2 3 0 1 2 3 2 1 0  2 2 0 1')}</Topology>`,
      TRIANGLE.split('\n')[1],
      attribute(
        'row',
        `<DataItem ItemType="HyperSlab">${item('3 2', '1 0 1 1 1 3')}${BINARY}</DataItem>`,
      ),
      attribute(
        'U',
        `<DataItem ItemType="Function" Function="JOIN($0, $1)">${REFERENCE}${item(3, '7 8 9')}</DataItem>`,
      ),
      attribute('flux', item(3, '0 0 0'), 'Edge'),
    ),
  ),
  raw: bytesOf('..', packed('Float32', [1, 2, 3, 4, 5, 6], false)),
}

it('reads hyperslabs, references, joined vectors and polyhedra', async () => {
  const file = await openIn(ITEMS, 'file')
  expect(valuesOf(file, 'U')).toEqual([4, 7, 5, 8, 6, 9])
  expect([...file.grid().types]).toEqual([42, 3])
  expect(said).toEqual([expect.stringMatching(/"flux" is left out/)])
})

it('refuses an inclusion of itself', async () => {
  const endless = xdmf(collection('Spatial', '<xi:include xpointer="element(/1/1/1)"/>'))
  await expect(open(endless)).rejects.toThrow(/nesting of inclusions is beyond the limit/)
})

it.each([
  ['functions', { file: FUNCTIONS }],
  ['pieces', PIECES],
  ['items', ITEMS],
])('is safe with damaged %s', (_, files) => expectSafeWhenDamaged(files))
