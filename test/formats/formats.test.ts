import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  BASIS,
  ESTIMATOR,
  HYPERREDUCTION,
  INDICATOR,
  INTEGRATOR,
  INTERPOLATOR,
  MODEL,
  PROJECTION,
  STABILIZER,
  SURROGATE,
} from '@subspan/core'
import { distance, norm } from '@subspan/linalg'
import { decodeRom } from '@subspan/study'
import { expect, test } from 'vitest'
import { idsOf } from '../compatibility/partners.fixture'
import { pythonHas } from '../python.fixture'
import { FOLDER, predictStored, STORED } from './stored.fixture'

/** Leaves room for another order of sums, and none for a misread array. */
const TOLERANCE = 1e-8
/** For a series that is zero but for rounding. */
const FLOOR = 1e-13
/** They step full models only, and a reduced model that inherits one is refused. */
const NEVER_ONLINE = ['fem-fct', 'staggered-projection']

for (const name of STORED) {
  const lacksSolver = name.includes('/external') && !pythonHas()
  test.skipIf(lacksSolver)(`${name}.rom predicts as it did`, async () => {
    const then = JSON.parse(readFileSync(join(FOLDER, `${name}.json`), 'utf8'))
    const now = await predictStored(name, then.parameters)
    expect(now.status).toBe(then.status)
    // The first release saved no evidence, and so no trust.
    if (then.trust) expect(now.trust.verdict).toBe(then.trust.verdict)
    else expect(now.trust).toMatchObject({ verdict: 'unknown', error: null, upper: null })
    for (const [key, values] of Object.entries(then.series)) {
      expect(now.series[key], key).toHaveLength(values.length)
      // JSON has null for an entry that is missing.
      const missing = values.map((value) => value === null)
      expect(now.series[key].map(Number.isNaN), key).toEqual(missing)
      const [found, wanted] = [now.series[key], values].map((list) =>
        Float64Array.from(list.filter((_, i) => !missing[i])),
      )
      expect(distance(found, wanted), key).toBeLessThanOrEqual(TOLERANCE * norm(wanted) + FLOOR)
    }
  })
}

/** Parts within other parts' options may be bare ids. */
function textsIn(value) {
  if (typeof value === 'string') return [value]
  if (!value || typeof value !== 'object' || ArrayBuffer.isView(value)) return []
  return Object.values(value).flatMap(textsIn)
}

test('every provider that a file can name is in a stored model', () => {
  const models = STORED.map((name) => decodeRom(readFileSync(join(FOLDER, `${name}.rom`))))
  const named = new Set(models.flatMap(({ case: { model, rom } }) => textsIn([model, rom])))
  const kinds = [MODEL, INTEGRATOR, BASIS, PROJECTION, HYPERREDUCTION, STABILIZER]
  const missing = [...kinds, SURROGATE, INTERPOLATOR, ESTIMATOR, INDICATOR]
    .flatMap(idsOf)
    .filter((id) => !named.has(id))
  expect(missing.sort()).toEqual(NEVER_ONLINE)
})
