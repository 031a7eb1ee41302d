// Times that were printed with few digits, such as 0.333, 0.667, 1.

const FEWEST_TIMES = 8
/** Of a step: coarser rounding could be a gap, and finer rounding does no harm. */
const ROUNDING = { most: 0.25, least: 1e-4 }
const LARGEST_DENOMINATOR = 1000

/** The unit of each time's last digit, whether they were printed to so many places or so many digits. */
function lastDigits(times: Float64Array): Float64Array {
  const forms = Array.from(times, (time) => {
    const [mantissa, exponent] = Number(time.toPrecision(12)).toExponential().split('e')
    return { digits: mantissa.replace(/\D/g, '').length, exponent: Number(exponent) }
  })
  const digits = forms.reduce((most, form) => Math.max(most, form.digits), 0)
  const place = forms.reduce((least, form) => Math.min(least, form.exponent - form.digits + 1), 0)
  return times.map(
    (time, j) => 10 ** Math.max(place, time === 0 ? place : forms[j].exponent - digits + 1),
  )
}

/** How many steps each time is from the first. */
function stepCounts(times: Float64Array): Float64Array {
  const spacings = times.subarray(1).map((time, j) => time - times[j])
  const median = spacings.toSorted()[spacings.length >> 1]
  const usual = spacings.filter((spacing) => Math.abs(spacing - median) < median / 2)
  const step = usual.reduce((a, b) => a + b, 0) / usual.length
  const counts = new Float64Array(times.length)
  for (const [j, spacing] of spacings.entries())
    counts[j + 1] = counts[j] + Math.round(spacing / step)
  return counts
}

/** The convergents of its continued fraction, the simplest first; then the number itself. */
function* simplifications(value: number): Generator<number> {
  let [before, now] = [
    [0, 1],
    [1, 0],
  ]
  for (let rest = value; Number.isFinite(rest); rest = 1 / (rest - Math.floor(rest))) {
    ;[before, now] = [now, now.map((term, k) => Math.floor(rest) * term + before[k])]
    if (Math.min(...now) > LARGEST_DENOMINATOR) break
    if (now[0] > 0) yield now[0] / now[1]
  }
  yield value
}

/** The times on equal steps that would print as these do, if there are any. */
function unrounded(times: Float64Array): Float64Array | undefined {
  const [units, counts] = [lastDigits(times), stepCounts(times)]
  const meanOf = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length
  const [meanTime, meanCount] = [meanOf(times), meanOf(counts)]
  const slope =
    meanOf(counts.map((count, j) => (count - meanCount) * (times[j] - meanTime))) /
    meanOf(counts.map((count) => (count - meanCount) ** 2))
  if (!units.every((unit, j) => unit <= ROUNDING.most * slope && !(counts[j] <= counts[j - 1])))
    return undefined
  for (const step of simplifications(slope)) {
    // A line of least squares strays a little further than the true one.
    const allowed = step === slope ? 0.75 : 0.5001
    for (const origin of [
      step * Math.round(times[0] / step),
      times[0],
      meanTime - step * meanCount,
    ]) {
      const even = counts.map((count) => origin + count * step)
      if (even.every((time, j) => Math.abs(time - times[j]) <= allowed * units[j])) return even
    }
  }
  return undefined
}

/** Rising times without their rounding; undefined if they have none. The last may be a short step. */
export function withoutRounding(times: Float64Array): Float64Array | undefined {
  if (times.length < FEWEST_TIMES) return undefined
  const even = unrounded(times) ?? unrounded(times.subarray(0, -1))
  if (!even) return undefined
  const restored = times.map((time, j) => even[j] ?? time)
  const step = (even[even.length - 1] - even[0]) / (even.length - 1)
  const matters = restored.some((time, j) => Math.abs(time - times[j]) > ROUNDING.least * step)
  return matters && restored.every((time, j) => !(time <= restored[j - 1])) ? restored : undefined
}
