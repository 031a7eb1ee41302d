/** Marsaglia, "Evaluating the normal distribution", J. Stat. Softw. 11, 2004. */
function normalProbability(x: number): number {
  let sum = x
  let term = x
  for (let k = 3; Math.abs(term) > Number.EPSILON * Math.abs(sum); k += 2) {
    term *= (x * x) / k
    sum += term
  }
  return 0.5 + (sum * Math.exp(-0.5 * x * x)) / Math.sqrt(2 * Math.PI)
}

function normalQuantile(probability: number): number {
  let [low, high] = [-8, 8]
  while (high - low > 1e-12) {
    const middle = (low + high) / 2
    if (normalProbability(middle) < probability) low = middle
    else high = middle
  }
  return low
}

/** A quantile of Student's t. Abramowitz and Stegun, "Handbook of mathematical functions", 26.7.5. */
export function studentQuantile(probability: number, degreesOfFreedom: number): number {
  const x = normalQuantile(probability)
  const terms = [
    x,
    (x ** 3 + x) / 4,
    (5 * x ** 5 + 16 * x ** 3 + 3 * x) / 96,
    (3 * x ** 7 + 19 * x ** 5 + 17 * x ** 3 - 15 * x) / 384,
    (79 * x ** 9 + 776 * x ** 7 + 1482 * x ** 5 - 1920 * x ** 3 - 945 * x) / 92160,
  ]
  return terms.reduce((sum, term, k) => sum + term / degreesOfFreedom ** k, 0)
}
