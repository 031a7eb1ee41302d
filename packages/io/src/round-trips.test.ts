import { gzipSync } from 'node:zlib'
import { readContent } from '@subspan/core'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { decodeLz4Block } from './bytes/lz4'
import { bytesOf, open, openIn, packed, read, said } from './files.fixture'
import { npyPieces } from './index'
import { csvPieces, pvdText, vtuPieces } from './internal'
import { foamField, foamMesh, gmsh, mat5, npy, vtu } from './writers.fixture'

// Text has no negative zero.
const number = fc.double({ min: -1e300, max: 1e300, noNaN: true }).map((value) => value + 0)
const numbers = (minLength, maxLength = minLength) => fc.array(number, { minLength, maxLength })
const holds = (...property) => fc.assert(fc.asyncProperty(...property), { numRuns: 40 })
const valuesOf = async (content, name, form = 'array') => [
  ...(await read(content, form, { name })).data,
]

describe('NumPy', () => {
  it('reads what it writes, alone and in an archive', () =>
    holds(numbers(6), fc.constantFrom(0, 6), async (values, level) => {
      const file = bytesOf(...npyPieces([2, 3], [Float64Array.from(values)]))
      expect(await read(file)).toEqual({
        shape: [2, 3],
        order: 'C',
        data: Float64Array.from(values),
      })
      expect(
        await valuesOf(zipSync({ 'a.npy': file, 'notes.txt': bytesOf('x') }, { level })),
      ).toEqual(values)
    }))

  it.each([0, 6])('refuses an archive that fails its checksum, at level %i', async (level) => {
    const archive = (last) =>
      zipSync({ 'a.npy': npy('<f8', [2], packed('Float64', [1, last])) }, { level })
    const checksumAt = (bytes) => Buffer.from(bytes).indexOf('PK\x01\x02') + 16
    const [sound, altered] = [archive(2), archive(3)]
    altered.set(sound.subarray(checksumAt(sound), checksumAt(sound) + 4), checksumAt(altered))
    await expect(read(altered)).rejects.toThrow('"a.npy" fails its checksum')
  })

  it('takes complex data as real only if the imaginary part is negligible', async () => {
    const complex = (imaginary) => npy('<c16', [2], packed('Float64', [1, imaginary, 2, 0]))
    expect(await valuesOf(complex(1e-9))).toEqual([1, 2])
    expect(said[0]).toMatch(/taken as real/)
    await expect(read(complex(0.1))).rejects.toThrow(/is complex/)
  })

  it('refuses a shape that the file cannot hold, and places a NaN', async () => {
    await expect(open(npy('<f8', [1e6, 1e6], 'short'))).rejects.toThrow(/needs 8000000000000 bytes/)
    const values = packed('Float64', [0, 1, 2, Number.NaN, 4, 5])
    await expect(read(npy('<f8', [2, 3], values))).rejects.toThrow('NaN at [1, 0]')
    await expect(read(npy('<f8', [2, 3], values, true))).rejects.toThrow('NaN at [1, 1]')
  })
})

describe('MATLAB', () => {
  it('reads dense, sparse and nested variables in either byte order', () =>
    holds(
      numbers(6),
      fc.record({ little: fc.boolean(), compressed: fc.boolean() }),
      async (values, options) => {
        const sparse = { shape: [2, 2], row: [1, 0], start: [0, 1, 2], values: values.slice(0, 2) }
        const file = mat5({ a: { shape: [2, 3], values }, s: { fields: { k: sparse } } }, options)
        expect(await valuesOf(file, 'a')).toEqual(values)
        expect(await valuesOf(file, 's.k')).toEqual([0, values[0], values[1], 0])
      },
    ))

  it('stops at the limit of nesting, and still reads the rest', async () => {
    let deep = { values: [1] }
    for (let depth = 0; depth < 100; depth++) deep = { fields: { f: deep } }
    const { entries } = await open(mat5({ deep, a: { values: [7] } }))
    expect(entries.map(({ type }) => type)).toEqual([expect.stringMatching(/nesting/), 'double'])
  })
})

describe('Matrix Market', () => {
  const file = (banner, body) => `%%MatrixMarket ${banner}\r\n% note\r\n\r\n${body}\r\n`

  it('reads a general matrix back', () =>
    holds(numbers(4), async (values) => {
      const lines = values.map((value, k) => `${(k % 2) + 1} ${(k >> 1) + 1} ${value}`).reverse()
      expect(
        await valuesOf(file('matrix coordinate real general', `2 2 4\n${lines.join('\n')}`)),
      ).toEqual(values)
      expect(
        await valuesOf(gzipSync(file('matrix array real general', `2 2\n${values.join('\n')}`))),
      ).toEqual(values)
    }))

  it.each([
    ['matrix array real symmetric', '2 2\n1\n2\n3', [1, 2, 2, 3]],
    ['matrix array integer skew-symmetric', '2 2\n5', [0, 5, -5, 0]],
    ['matrix coordinate real skew-symmetric', '2 2 1\n2 1 5D0', [0, 5, -5, 0]],
    ['MATRIX Coordinate Pattern Symmetric', '2 2 2\n1 1\n2 1', [1, 1, 1, 0]],
    ['matrix coordinate complex hermitian', '2 2 2\n1 1 4 0\n2 1 3 1e-12', [4, 3, 3, 0]],
    ['matrix coordinate real general', '1 1 2\n1 1 2\n1 1 .5', [2.5]],
    ['vector coordinate real general', '3 1\n2 7', [0, 7, 0]],
  ])('reads %s', async (banner, body, expected) => {
    expect(await valuesOf(file(banner, body))).toEqual(expected)
  })

  it('reads and counts lines that end in a carriage return alone', async () => {
    const column = (body) => file('matrix array real general', `2 1\r${body}`).replaceAll('\n', '')
    expect(await valuesOf(column('3\r4'))).toEqual([3, 4])
    await expect(read(column('3\rx'))).rejects.toThrow(/file:6: Expected a number/)
  })

  it('refuses a symmetric matrix that stores both triangles', async () => {
    const both = file('matrix coordinate real symmetric', '2 2 2\n2 1 5\n1 2 5')
    await expect(read(both)).rejects.toThrow(/both sides of its diagonal/)
  })

  it.each([
    ['2 2 9000000000\n1 1 1', /file:4: 9000000000 items are announced/],
    ['2000000000 2 1\n1 1 1', /beyond the limit/],
    ['2 2 1\n3 1 1', /\(3, 1\) lies outside/],
    ['2 2 1\n1 1 1\n2 2 1', /more entries/],
  ])('refuses %j', async (body, message) => {
    await expect(read(file('matrix coordinate real general', body), 'sparse')).rejects.toThrow(
      message,
    )
  })
})

describe('CSV', () => {
  it('reads what it writes', () =>
    holds(fc.array(numbers(2), { minLength: 1 }), async (rows) => {
      const { names, values } = await read(
        [...csvPieces(['a, "b"', 'c;d'], rows)].join(''),
        'table',
      )
      expect(names).toEqual(['a, "b"', 'c;d'])
      expect([...values.data]).toEqual([0, 1].flatMap((j) => rows.map((row) => row[j])))
    }))

  it('keeps a name from being a formula', () => {
    expect([...csvPieces(['=1+1', '@x', '-y'], [])].join('')).toBe("'=1+1,'@x,'-y\n")
  })
})

describe('VTK', () => {
  const encodings = fc.record({
    format: fc.constantFrom('ascii', 'binary', 'raw', 'base64'),
    compressor: fc.constantFrom(undefined, 'ZLib', 'LZ4'),
    wide: fc.boolean(),
    little: fc.boolean(),
  })

  it('reads every encoding, and what it writes', () =>
    holds(numbers(1, 12), encodings, async (values, encoding) => {
      const file = await open(vtu(values, encoding))
      expect([...readContent(file, 'array').data]).toEqual(values)
      const field = {
        name: '<a & "b">',
        location: 'cell',
        components: 1,
        values: Float64Array.from(values),
      }
      const again = await open([...vtuPieces(file.grid(), [field])].join(''), { name: field.name })
      expect(readContent(again, 'array').data).toEqual(field.values)
      expect(again.grid()).toEqual(file.grid())
    }))

  it('copies an LZ4 match that overlaps itself', () => {
    const out = new Uint8Array(23)
    decodeLz4Block(bytesOf([0x2f], 'ab', [2, 0, 1, 0x10], 'c'), out)
    expect(Buffer.from(out).toString()).toBe(`${'ab'.repeat(11)}c`)
  })

  it('orders a series by time, and joins the parts of a state', async () => {
    const steps = [
      [10, 'whole.pvtu'],
      [2, 'a.vtu'],
      [2, 'b.vtu'],
    ].map(([time, file]) => ({ time, file }))
    const files = {
      'run.pvd': pvdText(steps).replace('part="0" file="b.vtu"', 'part="1" file="b.vtu"'),
      'a.vtu': vtu([1, 2]),
      'b.vtu': vtu([3]),
      'whole.pvtu':
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="b.vtu"/><Piece Source="a.vtu"/></PUnstructuredGrid></VTKFile>',
    }
    const file = await openIn(files, 'run.pvd')
    expect(file.entries[0]).toMatchObject({ shape: [2, 3], field: { times: [2, 10] } })
    expect([...file.entries[0].read()]).toEqual([1, 2, 3, 3, 1, 2])
    expect([...file.grid().connectivity]).toEqual([0, 1, 2])
  })
})

describe('OpenFOAM', () => {
  it('reads a case: times in order, uniform and gzipped fields, and volumes', () =>
    holds(numbers(6), fc.boolean(), async (values, binary) => {
      const vectors = [values.slice(0, 3), values.slice(3)]
      const files = {
        ...foamMesh(binary),
        'case/0/U': foamField('(1 2 3)', binary, 'Vector'),
        'case/10/U.gz': gzipSync(foamField(vectors, binary)),
        'case/2.5/U': foamField(vectors.toReversed(), binary),
        'case/0.orig/U': 'ignored',
        'case/view.foam': '',
      }
      const file = await openIn(files, binary ? 'case' : 'case/view.foam')
      expect(file.entries[0]).toMatchObject({ shape: [3, 2, 3], field: { times: [0, 2.5, 10] } })
      expect([...file.entries[0].read()]).toEqual([
        1,
        2,
        3,
        1,
        2,
        3,
        ...vectors[1],
        ...vectors[0],
        ...values,
      ])
      expect([...file.cellVolumes()]).toEqual([expect.closeTo(2, 13), expect.closeTo(6, 13)])
    }))

  it('names the file of a macro, and the cure for a decomposed case', async () => {
    const macro = await openIn({ ...foamMesh(), 'case/0/p': foamField('$pressure') }, 'case')
    expect(() => readContent(macro, 'array')).toThrow(/case\/0\/p: .*macro/)
    await expect(openIn({ 'case/processor0/1/p': foamField([1]) }, 'case')).rejects.toThrow(
      /reconstructPar/,
    )
  })
})

describe('Gmsh', () => {
  const layouts = fc.record({
    version: fc.constantFrom(2.2, 4.1),
    binary: fc.boolean(),
    little: fc.boolean(),
  })

  it('gives one mesh from every layout, with a cell of two groups once', () =>
    holds(numbers(9), layouts, async (xyz, layout) => {
      const { points, blocks, tagNames } = await read(gmsh(xyz, layout), 'mesh')
      expect([...points.data]).toEqual(xyz)
      expect(blocks).toMatchObject([
        { shape: 'line', tags: [7], ids: Int32Array.of(1), connectivity: Int32Array.of(2, 0) },
        {
          shape: 'triangle',
          tags: [5, 6],
          ids: Int32Array.of(2),
          connectivity: Int32Array.of(0, 1, 2),
        },
      ])
      expect(tagNames).toEqual([{ dimension: 1, tag: 7, name: 'côté gauche' }])
      expect(await valuesOf(gmsh(xyz, layout), 'p')).toEqual([1, 2, 3])
    }))

  it.each(['\r', '\r\n', '\r\r\n'])('reads lines that end in %j', async (lineEnd) => {
    for (const version of [2.2, 4.1]) {
      const plain = gmsh([0, 0, 0, 1, 0, 0, 0, 1, 0], { version, binary: false })
      const other = plain.toString().replaceAll('\n', lineEnd)
      expect(await read(other, 'mesh')).toEqual(await read(plain, 'mesh'))
      expect(await valuesOf(other, 'p')).toEqual([1, 2, 3])
    }
  })
})
