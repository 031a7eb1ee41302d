import { seededRandom } from '@subspan/core'
import { wasmBackend } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { studentQuantile } from './quantile'
import { errorForecaster, fitErrorSurrogate } from './surrogate'

it("gives the tabulated quantiles of Student's t", () => {
  expect(studentQuantile(0.9, Infinity)).toBeCloseTo(1.281552, 6)
  expect(studentQuantile(0.95, 28)).toBeCloseTo(1.701, 3)
  expect(studentQuantile(0.975, 6)).toBeCloseTo(2.447, 2)
})

it.each(['gaussian-process', 'relevance-vectors'])('%s recovers a log-normal law', (regressor) => {
  const random = seededRandom(3)
  const law = (x) => -5 + x + 0.3 * x * x
  const observations = Array.from({ length: 120 }, () => {
    const x = 4 * random.uniform() - 2
    return { inputs: [x], error: Math.exp(law(x) + 0.2 * random.normal()) }
  })
  const options = { regressor, degree: 4, logarithmic: true, variance: 'full', point: 'median' }
  const forecast = errorForecaster(fitErrorSurrogate(wasmBackend, observations, options), 0.9)
  for (const x of [-1.5, 0, 1.5]) {
    const { estimate, interval } = forecast([x])
    expect(Math.abs(Math.log(estimate) - law(x))).toBeLessThan(0.1)
    expect(Math.abs(Math.log(interval[1] / estimate) / (1.645 * 0.2) - 1)).toBeLessThan(0.25)
  }
})

it.each(['gaussian-process', 'relevance-vectors'])(
  '%s takes errors that are all zero',
  (regressor) => {
    const observations = [1, 2, 3, 4, 5, 6].map((x) => ({ inputs: [x], error: 0 }))
    const options = { regressor, degree: 1, logarithmic: false, variance: 'full', point: 'median' }
    const { interval } = errorForecaster(
      fitErrorSurrogate(wasmBackend, observations, options),
      0.9,
    )([2])
    expect(interval[1] - interval[0]).toBeLessThan(1e-100)
  },
)
