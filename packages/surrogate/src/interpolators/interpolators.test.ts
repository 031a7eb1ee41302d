import { INTERPOLATOR, seededRandom } from '@subspan/core'
import { describe, expect, it } from 'vitest'
import { fit, registry } from './fit.fixture'

const random = seededRandom(3)
const draw = (count, size = 2) =>
  Array.from({ length: count }, () => Array.from({ length: size }, () => random.uniform()))
const grid = [0, 0.5, 1].flatMap((x) => [0, 0.25, 0.5, 1].map((y) => [x, y]))
const scattered = [[0, 0], [0, 1], [1, 0], [1, 1], ...draw(8)]
const wave = ([x, y]) => Math.sin(2 * x) + x * y * y

describe.each(registry.providers(INTERPOLATOR).map(({ id }) => id))('%s', (id) => {
  // Wide, smooth kernels amplify rounding.
  const digits = { gaussian: 3, 'gaussian-process': 6 }[id] ?? 9

  it('returns its data, with a repeated point and a constant parameter', async () => {
    for (const points of [grid, scattered]) {
      const padded = [...points, points[2]].map((p) => [...p, 7])
      const at = await fit(id, padded, wave)
      for (const point of padded) expect(at(point)).toBeCloseTo(wave(point), digits)
    }
  })

  it('ignores units', async () => {
    const convert = ([x, y]) => [1e6 * x + 3e5, y]
    const plain = await fit(id, scattered, wave)
    const scaled = await fit(id, scattered.map(convert), ([x, y]) => wave([(x - 3e5) / 1e6, y]))
    for (const point of draw(5)) expect(scaled(convert(point))).toBeCloseTo(plain(point), digits)
  })

  it('is constant on one point', async () => {
    expect((await fit(id, [[1, 2]], () => 5))([3, 4])).toBe(5)
  })
})

it.each(['linear', 'cubic', 'polyharmonic', 'gaussian-process', { use: 'polyharmonic', order: 1 }])(
  '%j reproduces affine functions',
  async (part) => {
    const affine = ([x, y]) => 1 + 2 * x - 3 * y
    for (const points of [grid, scattered]) {
      const at = await fit(part, points, affine)
      for (const point of draw(20)) expect(at(point)).toBeCloseTo(affine(point), 9)
    }
  },
)

it('finds the Delaunay cell of a grid in three dimensions', async () => {
  // On a unit cube's corners, x^2 + y^2 + z^2 is affine.
  const axis = [0, 1, 2]
  const points = axis.flatMap((x) => axis.flatMap((y) => axis.map((z) => [x, y, z])))
  const at = await fit('linear', points, (p) => Math.hypot(...p) ** 2)
  for (const [x, y, z] of draw(20, 3)) expect(at([1 + x, y, z])).toBeCloseTo(1 + 3 * x + y + z, 9)
})

it('keeps the cubic smooth across triangles', async () => {
  const at = await fit('cubic', scattered, wave)
  const h = 1e-3
  const line = Array.from({ length: 900 }, (_, i) => at([0.05 + i * h, 0.3 + 0.4 * i * h]))
  const bends = line.slice(2).map((value, i) => Math.abs(value - 2 * line[i + 1] + line[i]) / h)
  expect(Math.max(...bends)).toBeLessThan(0.05)
})

it('handles points on a line, and refuses what is undefined', async () => {
  const line = [0, 1, 3].map((s) => [s, 2 * s])
  const at = await fit('linear', line, ([s]) => s * s)
  expect(at([2, 4])).toBeCloseTo(5, 12)
  expect(() => at([4, 8])).toThrow(/convex hull/)
  expect((await fit({ use: 'linear', outside: 'nearest' }, line, ([s]) => s))([4, 8])).toBe(3)
  await expect(fit('cubic', line, wave)).rejects.toThrow(/vary in 1/)
})
