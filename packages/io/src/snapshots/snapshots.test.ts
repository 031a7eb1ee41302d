import { matrix } from '@subspan/linalg'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { readWeights } from '../dataset/weights'
import { logger, open, openIn, packed, said } from '../files.fixture'
import { gatherSnapshots } from '../index'
import { foamField, foamMesh, npy } from '../writers.fixture'
import { sortNaturally } from './natural-order'

const valueAt = (unknown, snapshot) => 100 * snapshot + unknown

function snapshotFile(unknowns, first, count, orientation, fortran) {
  const interleaved = fortran === (orientation === 'rows')
  const values = Array.from({ length: unknowns * count }, (_, k) =>
    interleaved
      ? valueAt(Math.floor(k / count), first + (k % count))
      : valueAt(k % unknowns, first + Math.floor(k / unknowns)),
  )
  const shape = orientation === 'rows' ? [count, unknowns] : [unknowns, count]
  return npy('>f4', shape, packed('Float32', values, false), fortran)
}

it('reads any block, however the files store their snapshots', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('rows', 'columns'),
      fc.tuple(fc.boolean(), fc.boolean()),
      fc.tuple(fc.nat(6), fc.nat(6), fc.nat(4), fc.nat(4)),
      async (orientation, fortran, [i0, i1, j0, j1]) => {
        const files = [
          await open(snapshotFile(7, 0, 3, orientation, fortran[0])),
          await open(zipSync({ 'x.npy': snapshotFile(7, 3, 2, orientation, fortran[1]) })),
        ]
        const snapshots = gatherSnapshots(files, logger, { orientation })
        const [row, first] = [Math.min(i0, i1), Math.min(j0, j1)]
        const { rows, data } = snapshots.readBlock(
          matrix(Math.abs(i1 - i0) + 1, Math.abs(j1 - j0) + 1),
          row,
          first,
        )
        expect(data).toEqual(
          data.map((_, k) => valueAt(row + (k % rows), first + Math.floor(k / rows))),
        )
      },
    ),
  ))

it('reads only the bytes of a block, beyond 2 GB too', async () => {
  const [unknowns, count] = [1e6, 1000]
  const header = npy('<f8', [count, unknowns], '')
  const requests = []
  const source = { path: 'huge', size: header.length + 8 * unknowns * count, list: () => undefined }
  source.read = (offset, length) => {
    requests.push([offset - header.length, length])
    return offset === 0 ? header : new Uint8Array(length)
  }
  const { openNpy } = await import('../numpy/read')
  const snapshots = gatherSnapshots([{ ...openNpy(source, logger), path: 'huge' }], logger)
  snapshots.readBlock(matrix(10, 1), 5, 999)
  expect(requests.slice(1)).toEqual([[8 * (999 * unknowns + 5), 80]])
})

it('says which orientation it assumed, and lets an expected count decide', async () => {
  const file = await open(snapshotFile(7, 0, 3, 'columns', false))
  expect(gatherSnapshots([file], logger)).toMatchObject({ unknowns: 7, count: 3 })
  expect(said[0]).toMatch(/columns are the snapshots.*--snapshots rows/)
  expect(gatherSnapshots([file], logger, { expectedCount: 7 })).toMatchObject({
    unknowns: 3,
    count: 7,
  })
})

it('names the file and place of a NaN, and a file of another size', async () => {
  const vector = (name, values) =>
    openIn({ [name]: npy('<f8', [values.length], packed('Float64', values)) }, name)
  const files = [
    await vector('a', [1, 2]),
    await vector('b', [3, Number.NaN]),
    await vector('c', [1, 2, 3]),
  ]
  expect(gatherSnapshots(files.slice(0, 2), logger).readAll).toThrow(
    'b: Snapshot 0 holds NaN at entry 1',
  )
  expect(() => gatherSnapshots(files, logger)).toThrow('c: Its snapshots have 3 values')
})

it('refuses a snapshot that is the transpose of the others', async () => {
  const grid = (shape) => open(npy('<f8', shape, packed('Float64', [1, 2, 3, 4, 5, 6])))
  const [wide, padded, flat, tall] = await Promise.all([[2, 3], [1, 2, 3], [6], [3, 2]].map(grid))
  const gather = (...files) => gatherSnapshots(files, logger, { orientation: 'files' })
  expect(gather(wide, padded, flat).count).toBe(3)
  expect(() => gather(wide, tall)).toThrow(/are 3 x 2, and those of .* are 2 x 3/)
})

it('spreads cell volumes over the components, and refuses unfit weights', async () => {
  const file = await openIn(
    { ...foamMesh(), 'case/0/U': foamField('(1 0 0)', false, 'Vector') },
    'case',
  )
  const snapshots = [{ name: 'U', components: 3, count: 2, location: 'cell' }]
  expect([...readWeights(file, snapshots)]).toEqual(
    [2, 2, 2, 6, 6, 6].map((volume) => expect.closeTo(volume, 13)),
  )
  for (const [text, message] of [
    ['1\n0\n', /Weight 1.* is 0/],
    ['1\n2\n3\n', /3 weights for 6 unknowns/],
    ['%%MatrixMarket matrix coordinate real general\n6 6 1\n2 1 1', /not symmetric/],
  ]) {
    const weights = await open(text)
    expect(() => readWeights(weights, snapshots)).toThrow(message)
  }
})

it('orders names by their numbers', () => {
  const names = [
    'c/-1/U',
    'c/0/U',
    'c/1e-05/U',
    'c/0.25/U',
    'c/0.5/U',
    'c/2/U',
    'c/10/U',
    's-2.npy',
    's-10.npy',
  ]
  expect(sortNaturally(names.toReversed())).toEqual(names)
})
