import { fromRows, wasmBackend } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { departureFrom, hullOf } from './hull'
import { krige } from './kriging'
import { groupRepeats } from './repeats'

const linalg = wasmBackend
const grid = (count) => Array.from({ length: count }, (_, i) => i / (count - 1))

test('kriging with a long exponential kernel is a Brownian bridge', () => {
  // The variogram is then 2 h / length, and the variance 2 x (1 - x) / length.
  const kernel = { lengths: Float64Array.of(1e4), smoothness: 0 }
  const { weights, gaps } = krige(linalg, kernel, fromRows([[0, 1]]), fromRows([[0.25, 1]]))
  expect(weights.data[0]).toBeCloseTo(0.75, 7)
  expect(gaps[0] / Math.sqrt((2 * 0.25 * 0.75) / 1e4)).toBeCloseTo(1, 6)
  expect(gaps[1]).toBeLessThan(1e-6)
})

test('repeats and near-repeats are grouped, in any units, and distinct points are not', () => {
  const unit = fc.double({ min: 1e-6, max: 1e6, noNaN: true })
  const jitter = fc.double({ min: 0, max: 0.01, noNaN: true })
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 6 }), unit, jitter, (count, size, shift) => {
      const points = grid(count).flatMap((a) => grid(3).map((b) => ({ a: size * a, b })))
      const again = [1, 2].flatMap((k) =>
        points.map(({ a, b }) => ({ a: a + k * shift * size, b })),
      )
      const n = points.length
      expect(groupRepeats(points)).toEqual(points.map((_, j) => [j]))
      expect(groupRepeats([...points, ...again])).toEqual(
        points.map((_, j) => [j, j + n, j + 2 * n]),
      )
    }),
  )
})

test('every point of a grid is within its hull', () => {
  const hull = hullOf(
    linalg,
    grid(3).flatMap((a) => grid(2).map((b) => ({ a, b, fixed: 7 }))),
  )
  const share = fc.double({ min: 0, max: 1, noNaN: true })
  fc.assert(
    fc.property(share, share, (a, b) => departureFrom(linalg, hull, { a, b }) === undefined),
  )
})

test('the corner that a design lacks is off its hull', () => {
  const triangle = grid(4).flatMap((a) => grid(4).flatMap((b) => (a + b < 1.01 ? { a, b } : [])))
  const hull = hullOf(linalg, triangle)
  expect(departureFrom(linalg, hull, { a: 0.3, b: 0.5 })).toBeUndefined()
  expect(departureFrom(linalg, hull, { a: 0.9, b: 0.8 }).reason).toMatch(/off the hull/)
})

test.each([
  ['in proportion', 3, (speed) => 2e4 * speed],
  ['along a curve', 10, (speed) => 2e4 * speed ** 3],
])('parameters that were tied %s must stay so', (_, count, reynolds) => {
  const hull = hullOf(
    linalg,
    grid(count).map((s) => ({ speed: 1 + s, Re: reynolds(1 + s) })),
  )
  expect(departureFrom(linalg, hull, { speed: 1.6, Re: Math.round(reynolds(1.6)) })).toBeUndefined()
  // On the curve, this is still within the convex hull.
  const { reason } = departureFrom(linalg, hull, { speed: 1.6, Re: reynolds(1.7) })
  expect(reason).toMatch(/speed and Re changed together/)
})
