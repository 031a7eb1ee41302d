import { interleavedFields } from '@subspan/core'
import { fromColumns, matrix } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { spreadOf } from './spread'
import { missesOf, variationErrors } from './variation'

const CELLS = 8
const PHASES = Array.from({ length: 13 }, (_, j) => (2 * Math.PI * j) / 12)
const times = Float64Array.from(PHASES)

/** A run whose fields are these functions of the phase, the same in every cell. */
function runOf(fields) {
  const stateAt = (phase) =>
    Array.from({ length: CELLS }, () => fields.map((field) => field(phase))).flat()
  return { parameters: {}, times, states: fromColumns(PHASES.map(stateAt)) }
}

/** One whole period, so that the mean of a sine is 0 and its mean square 1/2. */
const period = (run) => ({
  ...run,
  states: matrix(run.states.rows, 12, run.states.data.subarray(run.states.rows)),
})

function errorsOf(layout, run, answer) {
  const misses = missesOf(layout.fields, run, () => period(answer).states)
  return variationErrors(spreadOf(layout, [period(run)]), misses)
}

test('returning the mean scores 1, whatever the units and the background', () => {
  const layout = { fields: interleavedFields(['p', 'm'], CELLS) }
  const sizes = fc.double({ min: 1e-3, max: 1e3, noNaN: true })
  fc.assert(
    fc.property(sizes, sizes, sizes, (background, a, b) => {
      const run = runOf([(t) => background + a * Math.sin(t), (t) => b * Math.cos(t)])
      const { variation } = errorsOf(layout, run, runOf([() => background, () => 0]))
      expect(variation.p).toBeCloseTo(1, 8)
      expect(variation.m).toBeCloseTo(1, 8)
    }),
  )
})

test('a small field that is wholly wrong is the worst, beside a large one that is right', () => {
  const layout = { fields: interleavedFields(['E', 'rhoU'], CELLS) }
  const energy = (t) => 2.5e5 + 1e3 * Math.sin(t)
  const errors = errorsOf(
    layout,
    runOf([energy, Math.cos]),
    runOf([energy, (t) => 0.25 * Math.cos(t)]),
  )
  expect(errors).toEqual({
    worst: expect.closeTo(0.75, 12),
    worstField: 'rhoU',
    variation: { E: 0, rhoU: expect.closeTo(0.75, 12) },
  })
})

test('the components of a vector are one field', () => {
  const layout = { fields: interleavedFields(['u', 'v'], CELLS), vectors: { velocity: ['u', 'v'] } }
  const along = (t) => 4 * Math.sin(t)
  const { variation } = errorsOf(
    layout,
    runOf([along, (t) => 3 * Math.sin(t)]),
    runOf([along, () => 0]),
  )
  expect(variation).toEqual({ velocity: expect.closeTo(3 / 5, 12) })
})

test('a field that varies only by rounding is left out, and a faint one is not', () => {
  const layout = { fields: interleavedFields(['wave', 'level', 'zero', 'trace'], CELLS) }
  const noise = (t) => 2e-16 * Math.sin(5 * t)
  const run = runOf([Math.sin, (t) => 3 * (1 + noise(t)), noise, (t) => 1e-9 * Math.sin(t)])
  expect(spreadOf(layout, [run]).map(({ name }) => name)).toEqual(['wave', 'trace'])
})

test('where nothing varies, a field is measured against its own size', () => {
  const layout = { fields: interleavedFields(['T'], CELLS) }
  expect(errorsOf(layout, runOf([() => 200]), runOf([() => 210])).worst).toBeCloseTo(0.05, 12)
})
