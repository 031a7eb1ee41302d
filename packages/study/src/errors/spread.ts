import { eachColumn, type Field, type Model, type TrainingRun } from '@subspan/core'

/** How much one field, or the components of one vector, vary in the training snapshots. Plain data. */
export interface FieldSpread {
  readonly name: string
  /** Positions among the model's fields. */
  readonly fields: readonly number[]
  /** The mean over the snapshots of |x - mean snapshot|^2, on the entries of these fields. */
  readonly variance: number
}

/** A spread below these shares of a field's own size, or of the largest field's, is rounding. */
const ROUNDING = { own: 1e-12, largest: 1e-14 }

type Layout = Pick<Model, 'fields' | 'vectors'>

function groupsOf({ fields, vectors = {} }: Layout): Omit<FieldSpread, 'variance'>[] {
  const groups = new Map<string, number[]>()
  for (const [f, field] of fields.entries()) {
    const vector = Object.keys(vectors).find((name) => vectors[name].includes(field.name))
    const name = vector ?? field.name
    groups.set(name, [...(groups.get(name) ?? []), f])
  }
  return Array.from(groups, ([name, members]) => ({ name, fields: members }))
}

/** The mean of each entry over all snapshots, and its variance, in one pass by Welford's update. */
function moments(runs: readonly TrainingRun[]): { mean: Float64Array; variance: Float64Array } {
  const mean = new Float64Array(runs[0].states.rows)
  const squares = new Float64Array(mean.length)
  let count = 0
  for (const { states } of runs) {
    for (const [, state] of eachColumn(states)) addSnapshot(state, 1 / ++count, mean, squares)
  }
  return { mean, variance: squares.map((sum) => sum / count) }
}

function addSnapshot(
  state: Float64Array,
  weight: number,
  mean: Float64Array,
  squares: Float64Array,
): void {
  for (let i = 0; i < state.length; i++) {
    const change = state[i] - mean[i]
    mean[i] += weight * change
    squares[i] += change * (state[i] - mean[i])
  }
}

function sumOver(values: Float64Array, fields: readonly Field[]): number {
  let sum = 0
  for (const { offset, stride, count } of fields) {
    for (let i = 0; i < count; i++) sum += values[offset + i * stride]
  }
  return sum
}

/**
 * What errors are measured against. A field that varies only by rounding is left out. If none
 * varies, as in one steady run, each is measured against its own size.
 */
export function spreadOf(layout: Layout, runs: readonly TrainingRun[]): FieldSpread[] {
  const { mean, variance } = moments(runs)
  const meanSquare = mean.map((value, i) => value * value + variance[i])
  const groups = groupsOf(layout).map((group) => {
    const fields = group.fields.map((f) => layout.fields[f])
    const entries = fields.reduce((sum, { count }) => sum + count, 0)
    const size = sumOver(meanSquare, fields)
    return { group, entries, size, variance: sumOver(variance, fields) }
  })
  const largest = Math.max(...groups.map(({ size, entries }) => size / entries))
  const noise = (entries: number): number => ROUNDING.largest ** 2 * largest * entries
  const varying = groups.filter(
    ({ variance, size, entries }) => variance > Math.max(ROUNDING.own ** 2 * size, noise(entries)),
  )
  if (varying.length > 0) return varying.map(({ group, variance }) => ({ ...group, variance }))
  return groups
    .filter(({ size, entries }) => size > noise(entries))
    .map(({ group, size }) => ({ ...group, variance: size }))
}
