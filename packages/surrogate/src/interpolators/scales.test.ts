import { INTERPOLATOR } from '@subspan/core'
import { expect, it } from 'vitest'
import { fit, registry } from './fit.fixture'

const decades = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2]
const line = decades.map((x) => [x])
const logarithm = ([x]) => Math.log(Math.abs(x))

it.each([
  ['x', ([x]) => x],
  ['sqrt x', ([x]) => Math.sqrt(x)],
  ['ln x', logarithm],
  ['1 / sqrt x', ([x]) => 1 / Math.sqrt(x)],
  ['1 / x', ([x]) => 1 / x],
])('finds the scale on which %s is a straight line', async (_, f) => {
  for (const part of ['gaussian-process', { use: 'linear', scales: 'auto' }]) {
    const at = await fit(part, line, f)
    expect(at([5e-4]) / f([5e-4])).toBeCloseTo(1, 6)
  }
})

it('gives each parameter a scale of its own, whatever its sign', async () => {
  const f = ([x, y, z]) => Math.log(-x) + 2 * y - z
  const points = decades.flatMap((x, k) => [1, 2, 5].map((y) => [-x, y, ((k + y) % 4) - 1]))
  const at = await fit({ use: 'polyharmonic', scales: 'auto' }, points, f)
  expect(at([-5e-4, 3, 0.5])).toBeCloseTo(f([-5e-4, 3, 0.5]), 9)
})

it('keeps to the scale that is named, and to linear where none is', async () => {
  const between = async (scales) => (await fit({ use: 'linear', scales }, line, logarithm))([2e-4])
  const mean = (Math.log(1e-4) + Math.log(3e-4)) / 2
  expect(await between(undefined)).toBeCloseTo(mean, 12)
  expect(await between('linear')).toBeCloseTo(mean, 12)
  expect(await between('log')).toBeCloseTo(Math.log(2e-4), 12)
})

it('adds no option to a model that does not use it, which earlier releases would refuse', () => {
  expect(registry.resolve(INTERPOLATOR, 'polyharmonic')).toEqual({ use: 'polyharmonic', order: 2 })
})

it('continues a logarithm by its tangent, through zero', async () => {
  // The knee of 1 to 4 is 1/2.
  const at = await fit({ use: 'polyharmonic', scales: 'log' }, [[1], [2], [4]], logarithm)
  expect(at([0.6])).toBeCloseTo(Math.log(0.6), 9)
  for (const x of [0.4, 0, -1]) expect(at([x])).toBeCloseTo(Math.log(0.5) + 2 * (x - 0.5), 9)
})

it('takes parameters that are tied on one scale only', async () => {
  const points = decades.map((nu) => [nu, 1 / nu, 7])
  const at = await fit('gaussian-process', points, logarithm)
  expect(at([5e-4, 2000, 7])).toBeCloseTo(Math.log(5e-4), 6)
})
