import { INTERPOLATOR, seededRandom } from '@subspan/core'
import { distance, fromColumns, norm } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { fit, registry } from './fit.fixture'
import { deviance, onesAndRoot } from './likelihood'

const PROCESS = 'gaussian-process'
const { linalg } = registry.services

function draw(count, size, seed) {
  const random = seededRandom(seed)
  return Array.from({ length: count }, () => Array.from({ length: size }, () => random.uniform()))
}

const rmsError = (at, f, points) =>
  Math.hypot(...points.map((point) => at(point) - f(point))) / Math.sqrt(points.length)

it('has the restricted likelihood of a random walk, whose steps are independent', () => {
  // With K_ij = min(t_i, t_j), it is (n - 1) ln sum(step^2 / dt) + sum ln dt, for values of norm 1.
  const times = [1, 2, 4, 7]
  const covariance = fromColumns(times.map((s) => times.map((t) => Math.min(s, t))))
  const values = [2, -1, 1, -2]
  const expected = 3 * Math.log((9 / 1 + 4 / 2 + 9 / 3) / 10) + Math.log(1 * 2 * 3)
  const scalars = onesAndRoot(linalg, fromColumns(values.map((y) => [y + 5])))
  expect(deviance(linalg, covariance, scalars)).toBeCloseTo(expected, 12)
  // Many outputs enter through their Gram matrix alone, as four replicates.
  const vectors = fromColumns(values.map((y) => [1, 2, 3, 4, 5, 6].map((k) => k * y - k)))
  expect(deviance(linalg, covariance, onesAndRoot(linalg, vectors))).toBeCloseTo(4 * expected, 11)
})

it('finds the one parameter of three that matters', async () => {
  const f = ([, y]) => Math.sin(5 * y)
  const [points, unseen] = [draw(16, 3, 1), draw(30, 3, 2)]
  const [process, spline] = [await fit(PROCESS, points, f), await fit('polyharmonic', points, f)]
  expect(rmsError(process, f, unseen)).toBeLessThan(0.01 * rmsError(spline, f, unseen))
})

it('averages noise away, even between points that nearly coincide', async () => {
  const random = seededRandom(4)
  const f = ([x]) => Math.sin(3 * x)
  const points = draw(20, 1, 3).flatMap(([x]) => [[x], [x + 1e-7]])
  const at = await fit(PROCESS, points, (point) => f(point) + 0.02 * (random.uniform() - 0.5))
  const noise = 0.02 / Math.sqrt(12)
  expect(rmsError(at, f, points)).toBeLessThan(0.6 * noise)
})

it('passes through a kink without the ringing of a smooth kernel', async () => {
  const f = ([x]) => Math.abs(x - 0.5)
  const points = Array.from({ length: 13 }, (_, k) => [k / 12])
  const at = await fit(PROCESS, points, f)
  expect(rmsError(at, f, points)).toBeLessThan(1e-9)
  const ends = [[0.04], [0.96]]
  const smooth = await fit('gaussian', points, f)
  expect(rmsError(at, f, ends)).toBeLessThan(0.1 * rmsError(smooth, f, ends))
})

it('uses every point, when the kernel is sought on some', async () => {
  const f = ([x, y]) => Math.sin(14 * x) * Math.cos(11 * y)
  const at = await fit({ use: PROCESS, scales: 'linear' }, draw(200, 2, 5), f)
  const inner = draw(30, 2, 6).map((point) => point.map((x) => 0.1 + 0.8 * x))
  expect(rmsError(at, f, inner)).toBeLessThan(1e-3)
})

it('predicts long vectors, in any units and about any offset', async () => {
  const method = await registry.create(INTERPOLATOR, PROCESS)
  const profile = ([a]) => Float64Array.from({ length: 50 }, (_, i) => Math.sin(a * (i / 25)))
  const points = [1, 1.2, 1.4, 1.6, 1.8, 2].map((a) => [a])
  for (const unit of [1e-150, 1, 1e150]) {
    const values = fromColumns(points.map((point) => profile(point).map((y) => unit * (y + 1e5))))
    const out = new Float64Array(50)
    method.load(method.fit(fromColumns(points), values))(Float64Array.of(1.5), out)
    const found = out.map((y) => y / unit - 1e5)
    expect(distance(found, profile([1.5])) / norm(found)).toBeLessThan(1e-5)
  }
})

it('takes constant values, and two points', async () => {
  expect((await fit(PROCESS, draw(5, 2, 7), () => 0))([0.3, 0.3])).toBe(0)
  expect((await fit(PROCESS, draw(5, 2, 7), () => 0.1))([0.3, 0.3])).toBeCloseTo(0.1, 14)
  expect((await fit(PROCESS, [[1], [3]], ([x]) => x))([2])).toBeCloseTo(2, 12)
})
