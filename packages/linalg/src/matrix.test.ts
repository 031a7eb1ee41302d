import { expect, it } from 'vitest'
import {
  column,
  columnRange,
  copyBlock,
  distance,
  firstNonFinite,
  fromColumns,
  fromRows,
  gather,
  identity,
  matrix,
  norm,
  scaleRows,
  selectRows,
  transpose,
} from './index'
import { tabulate } from './matrices.fixture'

it('stores by columns, and gives views on them', () => {
  const a = fromRows([
    [1, 2, 3],
    [4, 5, 6],
  ])
  expect([...a.data]).toEqual([1, 4, 2, 5, 3, 6])
  column(columnRange(a, 1, 3), 1)[0] = 9
  expect(a.data[4]).toBe(9)
  expect([...identity(3, 2).data]).toEqual([1, 0, 0, 0, 1, 0])
})

it('refuses data of the wrong length', () => {
  expect(() => matrix(2, 2, new Float64Array(3))).toThrow('cannot hold 3 numbers')
  expect(() => fromColumns([[1], [1, 2]])).toThrow('Vector 1 has 2 entries')
})

it('transposes, selects, scales and copies', () => {
  const entry = (i: number, j: number) => 100 * i + j
  const a = tabulate(70, 5, entry)
  expect(transpose(a)).toEqual(tabulate(5, 70, (i, j) => entry(j, i)))
  expect(scaleRows(selectRows(a, [9, 2]), Float64Array.of(1, 3))).toEqual(
    tabulate(2, 5, (i, j) => (i ? 3 * entry(2, j) : entry(9, j))),
  )
  for (const rows of [3, 60]) {
    const block = matrix(rows + 1, 2)
    copyBlock(rows, 2, [a, 4, 3], [block, 1, 0])
    expect(block).toEqual(tabulate(rows + 1, 2, (i, j) => (i ? entry(i + 3, j + 3) : 0)))
  }
})

it('measures vectors of any magnitude', () => {
  for (const unit of [1, 1e200, 1e-200])
    expect(norm(Float64Array.of(3 * unit, 4 * unit)) / unit).toBeCloseTo(5, 14)
  const x = Float64Array.of(1, 5, Number.POSITIVE_INFINITY, Number.NaN)
  expect([norm(new Float64Array(2)), norm(x.subarray(0, 3)), norm(x)]).toEqual([0, x[2], x[3]])
  expect(distance(gather(x, [1, 0]), Float64Array.of(2, 5))).toBe(5)
  expect([firstNonFinite(x), firstNonFinite(x.subarray(0, 2))]).toEqual([2, -1])
})
