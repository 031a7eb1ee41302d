import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { decodeXz } from './bytes/xz'
import { packed } from './files.fixture'
import { pvdText } from './internal'
import { countRefusals, expectSafeWhenDamaged, mutate } from './mutations.fixture'
import { foamField, foamMesh, gmsh, mat5, npy, vtu } from './writers.fixture'

const values = [1.5, -2, 3e-7, 4, 5, 6, 7, 8, 9]
const array = npy('<f8', [3, 3], packed('Float64', values))
const variables = {
  a: { shape: [3, 3], values },
  s: { fields: { k: { shape: [2, 2], row: [1, 0], start: [0, 1, 2], values: [1, 2] } } },
}
const single = (file) => ({ file })
const foamCase = (binary) => ({
  ...foamMesh(binary),
  'case/1/p': foamField([1, 2], binary),
  'case/0/p': foamField('0'),
})

const SAMPLES = {
  npy: single(array),
  npz: single(zipSync({ 'a.npy': [array, { level: 0 }], 'b.npy': array })),
  mat: single(mat5(variables)),
  'compressed mat': single(mat5(variables, { compressed: true })),
  'sparse mtx': single('%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 1 2.5\n3 2 -1\n'),
  'dense mtx': single('%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 0\n3 0\n'),
  table: single('Title\n# note\n"a";b;c\n1,5;2;x\n\n3;4,25;y\n'),
  'ascii vtu': single(vtu(values)),
  'raw vtu': single(vtu(values, { format: 'raw', compressor: 'LZ4', wide: true })),
  'base64 vtu': single(vtu(values, { format: 'base64', compressor: 'ZLib' })),
  pvd: {
    file: pvdText([0, 1].map((time) => ({ time, file: 'a.vtu' }))),
    'a.vtu': vtu(values, { format: 'binary' }),
  },
  'ascii foam': foamCase(false),
  'binary foam': foamCase(true),
  'ascii gmsh 2': single(gmsh(values, { version: 2.2, binary: false })),
  'binary gmsh 2': single(gmsh(values, { version: 2.2, binary: true })),
  'ascii gmsh 4': single(gmsh(values, { version: 4.1, binary: false })),
  'binary gmsh 4': single(gmsh(values, { version: 4.1, binary: true })),
}

it.each(Object.keys(SAMPLES))('a damaged %s gives a result or an input error', (kind) =>
  expectSafeWhenDamaged(SAMPLES[kind]),
)

it('damaged LZMA data gives a result or an input error', async () => {
  // From Python: lzma.compress(b'reduced order, reduced cost; ' * 8).
  const stream = Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ADnAB1dADkZSLbhMIIetbAHEdTIv8KIL3JsoHHdLt1NwiOAAAAAAODSLiX4JJWtAAE56AEAAADDaThAscRn+wIAAAAABFla',
    'base64',
  )
  const out = new Uint8Array(29 * 8)
  decodeXz(stream, out)
  expect(Buffer.from(out).toString()).toBe('reduced order, reduced cost; '.repeat(8))
  expect(await countRefusals((random) => decodeXz(mutate(stream, random), out))).toBeGreaterThan(0)
})
