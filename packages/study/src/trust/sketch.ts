import { type Field, fieldIndices, type Random, readColumn, type TrainingRun } from '@subspan/core'
import { addScaled, column, columnsOf, type Matrix, matrix } from '@subspan/linalg'
import type { FieldSpread } from '../errors/spread'
import { firstCounted } from '../errors/variation'

const TIMES = 12
/** The numbers in all sketches together, and the least for one field of one snapshot. */
const ENTRIES = { all: 2 ** 20, fewest: 64, most: 2048 }

/** `count` positions below `total`, evenly spread, the last among them. */
export function evenPositions(total: number, count: number): number[] {
  const taken = Math.min(total, count)
  return Array.from({ length: taken }, (_, k) => Math.ceil(((k + 1) * total) / taken) - 1)
}

/**
 * A column for each run: a sample of its entries and times, less their mean over the runs. The
 * distance between two columns estimates that between the runs, in the units of `error.variation`.
 */
export function sketchRuns(
  fields: readonly Field[],
  spread: readonly FieldSpread[],
  runs: readonly TrainingRun[],
  random: Random,
): Matrix {
  const skipped = firstCounted(runs[0])
  const times = evenPositions(runs[0].times.length - skipped, TIMES).map((j) => j + skipped)
  const room = Math.floor(ENTRIES.all / (runs.length * times.length * spread.length))
  const count = Math.min(ENTRIES.most, Math.max(ENTRIES.fewest, room))
  const sampled = spread.flatMap(({ fields: members, variance }) => {
    const all = members.flatMap((f) => [...fieldIndices(fields[f])])
    // One entry at random from each of equal stretches.
    const stretch = Math.max(1, all.length / count)
    const weight = Math.sqrt(stretch / (variance * times.length * spread.length))
    return Array.from({ length: Math.min(count, all.length) }, (_, k) => ({
      entry: all[Math.floor((k + random.uniform()) * stretch)],
      weight,
    }))
  })
  const entries = Int32Array.from(sampled, ({ entry }) => entry)
  const weights = Float64Array.from(sampled, ({ weight }) => weight)
  const sketches = matrix(Math.max(1, entries.length * times.length), runs.length)
  const mean = new Float64Array(sketches.rows)
  for (const [k, { states }] of runs.entries()) {
    const sketch = column(sketches, k)
    for (const [t, j] of times.entries()) {
      const state = readColumn(states, j)
      for (let i = 0; i < entries.length; i++)
        sketch[i + t * entries.length] = weights[i] * state[entries[i]]
    }
    addScaled(mean, 1 / runs.length, sketch)
  }
  for (const sketch of columnsOf(sketches)) addScaled(sketch, -1, mean)
  return sketches
}
