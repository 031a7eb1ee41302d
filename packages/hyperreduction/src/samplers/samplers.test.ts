import { createRegistry, SAMPLER, seededRandom } from '@subspan/core'
import {
  column,
  columnRange,
  distance,
  gather,
  wasmBackend as linalg,
  matrix,
  pseudoInverse,
  selectRows,
} from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import plugin from '..'

const registry = createRegistry([plugin])
const select = async (part, basis, count, more = {}) => [
  ...(await registry.create(SAMPLER, part)).select({ bases: [basis], count, ...more }),
]

function randomMatrix(rows, cols, seed) {
  const random = seededRandom(seed)
  return matrix(rows, cols, Float64Array.from({ length: rows * cols }, random.normal))
}
const orthonormal = (rows, cols, seed) => linalg.qr(randomMatrix(rows, cols, seed)).q
const smallestSingularValue = (basis, rows) =>
  linalg.svd(selectRows(basis, rows)).singularValues.at(-1)

function rebuild(basis, rows, vector) {
  const samples = matrix(rows.length, 1, gather(vector, rows))
  const fit = pseudoInverse(linalg, selectRows(basis, rows))
  return linalg.multiply(basis, linalg.multiply(fit, samples)).data
}

/** The published greedy algorithms, with a fresh least-squares fit for each vector. */
function plainGreedy(vectors, modes, picksOf) {
  const rows = []
  for (let j = 0; j < vectors.cols; j++) {
    const vector = column(vectors, j)
    const fit = j > 0 && rebuild(columnRange(vectors, 0, Math.min(j, modes)), rows, vector)
    const error = vector.map((value, i) => Math.abs(value - (fit ? fit[i] : 0)))
    const free = [...error.keys()].filter((i) => !rows.includes(i))
    rows.push(...free.sort((a, b) => error[b] - error[a]).slice(0, picksOf(j)))
  }
  return rows
}

test('greedy is DEIM, and spreads further picks over the vectors', async () => {
  const basis = orthonormal(90, 20, 1)
  expect(await select('greedy', basis, 20)).toEqual(plainGreedy(basis, 20, () => 1))
  expect(await select('greedy', basis, 47)).toEqual(plainGreedy(basis, 20, (j) => (j < 7 ? 3 : 2)))
})

test('gnat-greedy takes one row for each vector beyond the basis', async () => {
  const extended = orthonormal(60, 25, 2)
  const rows = await select('gnat-greedy', columnRange(extended, 0, 10), 25, {
    extended: [extended],
  })
  expect(rows).toEqual(plainGreedy(extended, 10, () => 1))
})

const PARTS = ['greedy', 'gnat-greedy', 'qr', 'strong-qr', { use: 'qr', oversampling: 'random' }]

test.each(PARTS)('%o gives distinct rows whose fit obeys the error bound', async (part) => {
  const sizes = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.nat(12), fc.nat(12), fc.nat())
  await fc.assert(
    fc.asyncProperty(sizes, async ([modes, extra, spare, seed]) => {
      const basis = orthonormal(modes + extra + spare, modes, seed)
      const rows = await select(part, basis, modes + extra)
      expect(new Set(rows).size).toBe(modes + extra)
      // Choi, Coombs and Anderson, eq. (5.1)
      const vector = randomMatrix(basis.rows, 1, seed + 1).data
      const best = distance(vector, rebuild(basis, [...vector.keys()], vector))
      const smallest = smallestSingularValue(basis, rows)
      expect(smallest).toBeGreaterThan(1e-3)
      expect(distance(vector, rebuild(basis, rows, vector))).toBeLessThan(best / smallest + 1e-12)
    }),
    { numRuns: 30 },
  )
})

test.each(PARTS)('%o serves two bases at once', async (part) => {
  const bases = [orthonormal(40, 4, 1), orthonormal(40, 6, 2)]
  const rows = await select(part, bases[0], 9, { bases })
  expect(new Set(rows).size).toBe(9)
  for (const basis of bases) expect(smallestSingularValue(basis, rows)).toBeGreaterThan(0.02)
})

test('strong-qr meets its bound where plain pivoting does not', async () => {
  const [size, modes, bound] = [200, 60, 1.01]
  const basis = orthonormal(size, modes, 3)
  const largest = (rows) =>
    Math.max(
      ...linalg.multiply(basis, pseudoInverse(linalg, selectRows(basis, rows))).data.map(Math.abs),
    )
  const rows = await select({ use: 'strong-qr', bound }, basis, modes)
  expect(largest(await select('qr', basis, modes))).toBeGreaterThan(bound)
  expect(largest(rows)).toBeLessThanOrEqual(bound)
  expect(1 / smallestSingularValue(basis, rows)).toBeLessThan(
    Math.sqrt(1 + bound ** 2 * modes * (size - modes)),
  )
})

test('eigenvector oversampling beats random rows, which their seed repeats', async () => {
  const basis = orthonormal(400, 12, 4)
  const random = (seed) => select({ use: 'qr', oversampling: 'random', seed }, basis, 24)
  expect(await random(1)).toEqual(await random(1))
  expect(await random(1)).not.toEqual(await random(2))
  const chosen = smallestSingularValue(basis, await select('qr', basis, 24))
  for (const seed of [1, 2, 3])
    expect(chosen).toBeGreaterThan(1.2 * smallestSingularValue(basis, await random(seed)))
})
