import { equationWeights } from '@subspan/basis'
import { type Model, type Random, type ReducedWindow, SAMPLING } from '@subspan/core'

/** The sum over all rows of v_i^2 is close to that over these of (weights_i v_i)^2. */
export interface RowSample {
  readonly rows: Int32Array
  readonly weights: Float64Array
}

/** The part of the sample that is spread evenly, for errors where the basis expects nothing. */
const EVEN_SHARE = 0.3

/** The rows outside `used`, gathered with those that come at no extra cost. */
function freeGroups(model: Model, used: Int32Array | undefined): number[][] {
  const { companions } = SAMPLING.require(model)
  const taken = new Uint8Array(model.size)
  for (const row of used ?? []) taken[row] = 1
  const groups: number[][] = []
  for (let row = 0; row < model.size; row++) {
    if (taken[row]) continue
    const group = [...new Set([row, ...(companions?.(row) ?? [])])].filter((i) => !taken[i])
    for (const member of group) taken[member] = 1
    groups.push(group)
  }
  return groups
}

/**
 * About `count` rows that the hyper-reduction does not see, and so cannot have fitted. Rows in
 * which the modes are large are the likelier, and the weights undo that (Horvitz and Thompson,
 * J. Amer. Statist. Assoc. 47, 1952). Undefined if the model is to be evaluated whole.
 */
export function heldOutRows(
  model: Model,
  { basis, sampleRows }: ReducedWindow,
  count: number,
  random: Random,
): RowSample | undefined {
  if (!SAMPLING.of(model) || count + (sampleRows?.length ?? 0) >= model.size) return undefined
  const groups = freeGroups(model, sampleRows)
  const scales = equationWeights(basis)
  const leverage = new Float64Array(model.size)
  const { rows: size, cols, data } = basis.modes
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < size; i++) leverage[i] += (scales[i] * data[i + j * size]) ** 2
  }
  const importance = groups.map((group) => group.reduce((sum, row) => sum + leverage[row], 0))
  const total = importance.reduce((sum, value) => sum + value, Number.MIN_VALUE)
  const draws = Math.ceil(count / groups[0].length)

  // Systematic sampling along a random order: exactly these chances, and no repeats.
  const weightOf = new Map<number, number>()
  let position = random.uniform()
  for (const g of random.shuffle([...groups.keys()])) {
    const share = EVEN_SHARE / groups.length + ((1 - EVEN_SHARE) * importance[g]) / total
    const chance = Math.min(1, draws * share)
    position += chance
    if (position < 1) continue
    position -= 1
    for (const row of groups[g]) weightOf.set(row, 1 / Math.sqrt(chance))
  }
  const rows = Int32Array.from(weightOf.keys()).sort()
  return { rows, weights: Float64Array.from(rows, (row) => weightOf.get(row) ?? 0) }
}
