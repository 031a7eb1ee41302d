import { eachColumn, type InnerProduct, type LargeMatrix, type StateField } from '@subspan/core'
import { addScaled, dot, matrix, scale } from '@subspan/linalg'
import { applyInnerProduct } from '../inner-product'

/** Below this share of a field's own energy, what centring leaves is rounding. */
const ROUNDING = 1e-26

function rangesOf(fields: readonly StateField[]): [start: number, end: number][] {
  let end = 0
  return fields.map(({ count, components }) => {
    end += count * components
    return [end - count * components, end]
  })
}

/** What each field adds to (x, x), for a state that holds them one after another. */
export function fieldEnergies(
  state: Float64Array,
  fields: readonly StateField[],
  innerProduct?: InnerProduct,
): Float64Array {
  const { data } = applyInnerProduct(innerProduct, matrix(state.length, 1, state))
  return Float64Array.from(rangesOf(fields), (range) =>
    dot(state.subarray(...range), data.subarray(...range)),
  )
}

/**
 * The product D W D, where D divides each field by the root mean square norm of its centred
 * snapshots. A POD in it weighs the fields equally, and its modes keep their units. Reads the snapshots once.
 */
export function equalEnergyProduct(
  snapshots: LargeMatrix,
  fields: readonly StateField[],
  { center, innerProduct }: { center: 'none' | 'mean' | 'first'; innerProduct?: InnerProduct },
): InnerProduct {
  const energiesOf = (state: Float64Array): Float64Array =>
    fieldEnergies(state, fields, innerProduct)
  const [origin, mean] = [0, 1].map(() => new Float64Array(snapshots.rows))
  const energies = new Float64Array(fields.length)
  for (const [j, state] of eachColumn(snapshots)) {
    // Differences from the first keep the digits that a large background would take.
    if (j === 0 && center !== 'none') origin.set(state)
    const change = state.slice()
    addScaled(change, -1, origin)
    addScaled(mean, 1 / snapshots.cols, change)
    addScaled(energies, 1 / snapshots.cols, energiesOf(change))
  }
  if (center === 'mean') addScaled(energies, -1, energiesOf(mean))
  const sizes = energiesOf(origin)
  const factors = new Float64Array(snapshots.rows).fill(1)
  for (const [f, range] of rangesOf(fields).entries()) {
    const energy = energies[f] > ROUNDING * sizes[f] ? energies[f] : sizes[f]
    if (energy > 0) scale(factors.subarray(...range), 1 / Math.sqrt(energy))
  }
  if (!innerProduct || innerProduct instanceof Float64Array)
    return factors.map((factor, i) => factor * factor * (innerProduct?.[i] ?? 1))
  const values = innerProduct.values.slice()
  for (let i = 0; i < innerProduct.rows; i++) {
    for (let k = innerProduct.rowStart[i]; k < innerProduct.rowStart[i + 1]; k++)
      values[k] *= factors[i] * factors[innerProduct.columns[k]]
  }
  return { ...innerProduct, values }
}
