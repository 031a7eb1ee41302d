import { interleavedFields } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { testRegistry } from '../decay.fixture'
import { fieldSquare } from '../errors/variation'
import { compress } from './compress'
import { weightedSquare } from './weighted-errors'

const { services } = testRegistry().registry
const NAMES = ['u', 'v', 'w']

/** Random in its first two fields, and zero in the third, as a plane flow is. */
function randomData(seed, cells, count) {
  const random = services.random(seed)
  const values = Float64Array.from({ length: 3 * cells * count }, (_, k) =>
    k % 3 < 2 ? random.normal() : 0,
  )
  const weights = Float64Array.from({ length: 3 * cells }, () => 0.1 + random.uniform())
  return {
    states: matrix(3 * cells, count, values),
    layout: {
      file: 'U',
      content: { name: 'U', fields: [{ name: 'U', components: 3, count: cells }], weights },
    },
  }
}

test('compression keeps the length of each field, and the weighted length of the whole', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: 1, max: 9 }),
      (seed, cells, count) => {
        const data = randomData(seed, cells, count)
        const fields = interleavedFields(NAMES, cells)
        const { dataset, lost } = compress(services, data)
        const small = interleavedFields(NAMES, dataset.states.rows / 3)
        expect(lost).toEqual([0, 0, 0])
        for (const [f, field] of fields.entries())
          expect(fieldSquare(small[f], 0, dataset.states)).toBeCloseTo(
            fieldSquare(field, 0, data.states),
            10,
          )
        const [after, before] = [dataset, data].map(({ layout, states }) =>
          weightedSquare(layout.content.weights, states),
        )
        expect(after).toBeCloseTo(before, 9)
      },
    ),
  )
})

test('what a tight memory makes it drop is counted', () => {
  const data = randomData(1, 40, 30)
  const { dataset, lost } = compress({ ...services, store: { memory: 1000 } }, data)
  expect(dataset.states.rows).toBe(3 * 16)
  const dropped = 30 * (lost[0] + lost[1])
  expect(weightedSquare(undefined, dataset.states) + dropped).toBeCloseTo(
    weightedSquare(undefined, data.states),
    8,
  )
})
