/** out = base + step sum_j weights_j slopes_j. `out` may be `base`. */
export type Combination = (base: Float64Array, step: number, out: Float64Array) => void

const TERMS_PER_PASS = 4

/** Skips zero weights, and takes up to four slopes in one pass over memory. */
export function combination(
  weights: readonly number[],
  slopes: readonly Float64Array[],
): Combination {
  const used = weights.flatMap((weight, j) => (weight === 0 ? [] : [j]))
  const factors = Float64Array.from(used, (j) => weights[j])
  const vectors = used.map((j) => slopes[j])
  if (used.length <= TERMS_PER_PASS) return onePass(factors, vectors)
  const first = onePass(factors, vectors.slice(0, TERMS_PER_PASS))
  const rest = combination([...factors.subarray(TERMS_PER_PASS)], vectors.slice(TERMS_PER_PASS))
  return (base, step, out) => {
    first(base, step, out)
    rest(out, step, out)
  }
}

function onePass(factors: Float64Array, vectors: readonly Float64Array[]): Combination {
  return (base, step, out) => {
    const size = out.length
    const count = vectors.length
    if (count === 0) return out.set(base)
    const h0 = step * factors[0]
    const k0 = vectors[0]
    if (count === 1) {
      for (let i = 0; i < size; i++) out[i] = base[i] + h0 * k0[i]
      return
    }
    const h1 = step * factors[1]
    const k1 = vectors[1]
    if (count === 2) {
      for (let i = 0; i < size; i++) out[i] = base[i] + (h0 * k0[i] + h1 * k1[i])
      return
    }
    const h2 = step * factors[2]
    const k2 = vectors[2]
    if (count === 3) {
      for (let i = 0; i < size; i++) out[i] = base[i] + (h0 * k0[i] + h1 * k1[i] + h2 * k2[i])
      return
    }
    const h3 = step * factors[3]
    const k3 = vectors[3]
    for (let i = 0; i < size; i++)
      out[i] = base[i] + (h0 * k0[i] + h1 * k1[i] + h2 * k2[i] + h3 * k3[i])
  }
}
