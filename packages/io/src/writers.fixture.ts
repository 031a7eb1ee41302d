import { deflateSync } from 'node:zlib'
import { bytesOf, packed } from './files.fixture'

// Writers that follow the specifications, and share no code with the readers.

export function npy(descr, shape, payload, fortran = false) {
  const order = fortran ? 'True' : 'False'
  const text = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape},), }\n`
  return bytesOf([0x93], 'NUMPY', [1, 0], packed('Uint16', [text.length]), text, payload)
}

/** `variables` maps names to `{ shape, values }`, to that with `row` and `start`, or to `{ fields }`. */
export function mat5(variables, { little = true, compressed = false } = {}) {
  const words = (...values) => packed('Uint32', values, little)
  const element = (type, data) =>
    bytesOf(words(type, data.length), data, Buffer.alloc(-data.length & 7))
  function variable(name, { shape = [1, 1], values, row, start, fields }) {
    const body = fields
      ? [
          element(5, words(8)),
          element(1, bytesOf(...Object.keys(fields).map((key) => key.padEnd(8, '\0')))),
          ...Object.values(fields).map((field) => variable('', field)),
        ]
      : [
          ...(row ? [element(5, words(...row)), element(5, words(...start))] : []),
          element(9, packed('Float64', values, little)),
        ]
    const flags = element(6, words(fields ? 2 : row ? 5 : 6, 0))
    return element(
      14,
      bytesOf(flags, element(5, words(...shape)), element(1, bytesOf(name)), ...body),
    )
  }
  const pack = (bytes) => bytesOf(words(15, deflateSync(bytes).length), deflateSync(bytes))
  const all = Object.entries(variables).map(([name, value]) => variable(name, value))
  const version = packed('Uint16', [0x0100, 0x4d49], little)
  return bytesOf('MATLAB 5.0 MAT-file'.padEnd(124), version, ...(compressed ? all.map(pack) : all))
}

/** One block that is all literals. */
function lz4Literals(bytes) {
  if (bytes.length < 15) return bytesOf([bytes.length << 4], bytes)
  const rest = bytes.length - 15
  return bytesOf([0xf0], Buffer.alloc(Math.floor(rest / 255), 255), [rest % 255], bytes)
}

/** A row of vertex cells with the field `u` on its points. */
export function vtu(values, { format = 'ascii', compressor, wide = false, little = true } = {}) {
  const sizes = (...numbers) => packed(wide ? 'BigUint64' : 'Uint32', numbers, little)
  let appended = Buffer.alloc(0)
  function encode(bytes) {
    if (!compressor) return [bytesOf(sizes(bytes.length), bytes)]
    const blocks = []
    for (let at = 0; at < bytes.length; at += 32)
      blocks.push((compressor === 'LZ4' ? lz4Literals : deflateSync)(bytes.subarray(at, at + 32)))
    return [
      sizes(blocks.length, 32, bytes.length % 32, ...blocks.map(({ length }) => length)),
      bytesOf(...blocks),
    ]
  }
  function array(name, type, numbers, components = 1) {
    const start = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}"`
    if (format === 'ascii') return `${start} format="ascii">${numbers.join(' ')}</DataArray>`
    const parts = encode(packed(type, numbers, little))
    const base64 = parts.map((part) => part.toString('base64')).join('')
    if (format === 'binary') return `${start} format="binary">\n${base64}\n</DataArray>`
    const offset = appended.length
    appended = bytesOf(appended, ...(format === 'raw' ? parts : [base64]))
    return `${start} format="appended" offset="${offset}"/>`
  }
  const index = [...values.keys()]
  const tags = `<?xml version="1.0"?><!-- a > b -->
<VTKFile type="UnstructuredGrid" byte_order="${little ? 'Little' : 'Big'}Endian" header_type="UInt${wide ? 64 : 32}"
${compressor ? `compressor="vtk${compressor}DataCompressor"` : ''}><UnstructuredGrid>
<Piece NumberOfPoints="${values.length}" NumberOfCells="${values.length}">
<Points>${array(
    'xyz',
    'Float32',
    index.flatMap((i) => [i, 0, 0]),
    3,
  )}</Points>
<Cells>${array('connectivity', 'Int32', index)}${array(
    'offsets',
    'Int32',
    index.map((i) => i + 1),
  )}
${array(
  'types',
  'Int8',
  index.map(() => 1),
)}</Cells>
<PointData>${array('u', 'Float64', [...values])}</PointData></Piece></UnstructuredGrid>`
  const tail = [`<AppendedData encoding="${format}">\n_`, appended, '\n</AppendedData>']
  return bytesOf(tags, ...(appended.length > 0 ? tail : []), '</VTKFile>')
}

function foamFile(type, binary, ...body) {
  const format = binary ? 'binary' : 'ascii'
  return bytesOf(
    `/* banner */\nFoamFile\n{ format ${format}; arch "LSB;label=32;scalar=64"; class ${type}; }\n// * //\n`,
    ...body,
  )
}

function foamList(items, type, binary) {
  if (binary) return bytesOf(`\n${items.length}\n(`, packed(type, items.flat()), ')')
  const texts = items.map((item) => (Array.isArray(item) ? `(${item.join(' ')})` : item))
  return `\n${items.length}\n(\n${texts.join('\n')}\n)`
}

/** A list of numbers or vectors, or the text of a uniform value. */
export function foamField(
  values,
  binary = false,
  kind = Array.isArray(values[0]) ? 'Vector' : 'Scalar',
) {
  const body =
    typeof values === 'string'
      ? [`uniform ${values}`]
      : [`nonuniform List<${kind.toLowerCase()}>`, foamList(values, 'Float64', binary)]
  return foamFile(
    `vol${kind}Field`,
    binary,
    'dimensions [0 1 -1 0 0 0 0];\ninternalField ',
    ...body,
    ';\nboundaryField {}',
  )
}

/** Two boxes of volumes 2 and 6: x is cut at 0, 1 and 4, y runs to 2 and z to 1. */
export function foamMesh(binary = false) {
  const points = [0, 1, 4].flatMap((x) => [
    [x, 0, 0],
    [x, 2, 0],
    [x, 2, 1],
    [x, 0, 1],
  ])
  const walls = (first) =>
    [0, 1, 2, 3].map((k) => [k, (k + 1) % 4, 4 + ((k + 1) % 4), 4 + k].map((p) => first + p))
  const faces = [[4, 5, 6, 7], [3, 2, 1, 0], [8, 9, 10, 11], ...walls(0), ...walls(4)]
  const labels = (items) => foamList(items, 'Int32', binary)
  return {
    'case/constant/polyMesh/points': foamFile(
      'vectorField',
      binary,
      foamList(points, 'Float64', binary),
    ),
    'case/constant/polyMesh/faces': binary
      ? foamFile(
          'faceCompactList',
          true,
          labels([...faces.keys(), faces.length].map((f) => 4 * f)),
          labels(faces.flat()),
        )
      : foamFile(
          'faceList',
          false,
          `${faces.length}(${faces.map((face) => `4(${face.join(' ')})`).join('\n')})`,
        ),
    'case/constant/polyMesh/owner': foamFile(
      'labelList',
      binary,
      labels([0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1]),
    ),
    'case/constant/polyMesh/neighbour': foamFile('labelList', binary, labels([1])),
  }
}

/** A triangle in the groups 5 and 6, an edge in group 7, and a view; nodes are numbered 10, 20, 30. */
export function gmsh(xyz, { version, binary, little = true }) {
  const numbers =
    (type) =>
    (...values) =>
      binary ? packed(type, values, little) : `${values.join(' ')}\n`
  const [int, size, real] = ['Int32', 'BigUint64', 'Float64'].map(numbers)
  const section = (name, ...body) => bytesOf(`$${name}\n`, ...body, `\n$End${name}\n`)
  const element = (id, type, group, ...nodes) =>
    binary ? int(type, 1, 2, id, group, 1, ...nodes) : int(id, type, 2, group, 1, ...nodes)
  const box = real(0, 0, 0, 1, 1, 0)
  const body =
    version === 2.2
      ? [
          section(
            'Nodes',
            '3\n',
            ...[0, 1, 2].flatMap((k) => [int(10 * k + 10), real(...xyz.slice(3 * k, 3 * k + 3))]),
          ),
          section(
            'Elements',
            '3\n',
            element(1, 1, 7, 30, 10),
            element(2, 2, 5, 10, 20, 30),
            element(3, 2, 6, 10, 20, 30),
          ),
        ]
      : [
          section(
            'Entities',
            size(0, 1, 1, 0),
            int(1),
            box,
            size(1),
            int(-7),
            size(0),
            int(1),
            box,
            size(2),
            int(5, 6),
            size(1),
            int(1),
          ),
          section('Nodes', size(1, 3, 10, 30), int(2, 1, 0), size(3, 10, 20, 30), real(...xyz)),
          section(
            'Elements',
            size(2, 2, 1, 2),
            int(1, 1, 1),
            size(1, 1, 30, 10),
            int(2, 1, 2),
            size(1, 2, 10, 20, 30),
          ),
        ]
  return bytesOf(
    section('MeshFormat', `${version} ${Number(binary)} 8\n`, binary ? int(1) : ''),
    section('PhysicalNames', '1\n1 7 "côté gauche"'),
    section('Unknown', 'anything'),
    ...body,
    section(
      'NodeData',
      '1\n"p"\n1\n0.5\n3\n0\n1\n3\n',
      int(30),
      real(3),
      int(10),
      real(1),
      int(20),
      real(2),
    ),
  )
}
