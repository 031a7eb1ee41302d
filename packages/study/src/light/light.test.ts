import { interleavedFields, seededRandom } from '@subspan/core'
import { matrix, wasmBackend } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyPins, readPins, startPins } from './pins'
import { dequantise, quantise } from './quantise'

test('each field of each column comes back within its share of the tolerance', () => {
  const fields = interleavedFields(['small', 'large', 'zero'], 20)
  const sizes = [1e-9, 1e6, 0]
  const amplitudes = Float64Array.of(1, 0.01)
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(1e-2, 1e-7), (seed, tolerance) => {
      const random = seededRandom(seed)
      const a = matrix(
        60,
        2,
        new Float64Array(120).map((_, k) => sizes[k % 3] * (2 * random.uniform() - 1)),
      )
      const back = dequantise(quantise(a, fields, amplitudes, tolerance), fields)
      return a.data.every(
        (value, k) =>
          amplitudes[Math.floor(k / 60)] * Math.abs(back.data[k] - value) <=
          0.501 * tolerance * sizes[k % 3],
      )
    }),
  )
})

test('pinned rows and sums are restored, even where directions repeat', () => {
  const directions = matrix(4, 2, Float64Array.of(0, 1, 1, 0, 0, 2, 2, 0))
  const pins = { rows: Int32Array.of(0), directions }
  const values = readPins(wasmBackend, pins, matrix(4, 1, Float64Array.of(7, 1, 3, 5)))
  const { data } = applyPins(wasmBackend, pins, values, matrix(4, 1))
  expect([...data]).toEqual([7, expect.closeTo(2, 13), expect.closeTo(2, 13), 0])
})

test('initial states are pinned if they span few directions, and not if a front moves', () => {
  const pinsOf = (profile) => {
    let at = 0
    const model = {
      size: 100,
      parameters: { at },
      setParameters(values) {
        at = values.at
      },
      initialState: (out) => out.set(out.map((_, i) => profile(i / 100, at))),
    }
    return startPins(wasmBackend, model, new Float64Array(100), { at: [0, 1] }, seededRandom(0))
  }
  expect(pinsOf((x, at) => 1 + at * x).directions.cols).toBe(2)
  expect(pinsOf((x, at) => Number(x < at))).toBeUndefined()
})
