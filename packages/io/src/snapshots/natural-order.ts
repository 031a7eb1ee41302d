/** Decimals count as one number, so that the time 0.25 comes before 0.5. */
const NUMBER = /((?:(?<=^|[/\\])-)?\d+(?:\.\d+)?(?:e[+-]\d+)?)/

/** Splitting on a group leaves text at the even places and numbers at the odd ones. */
type Parts = readonly string[]

/**
 * Whether what follows the point counts files, as in ParaView's `Re100.9` and `Re100.10`. No
 * program prints decimals to unequal widths and yet with a zero at the end.
 */
function countsAfterPoint(numbers: readonly string[]): boolean {
  const tails = numbers.map((text) => /^\d+\.(0|[1-9]\d*)$/.exec(text)?.[1])
  if (!tails.every((tail) => tail !== undefined)) return false
  return (
    tails.some((tail) => tail.length !== tails[0].length) && tails.some((tail) => /\d0$/.test(tail))
  )
}

function keyOf(parts: Parts, counters: readonly boolean[]): (string | number)[] {
  return parts.flatMap<string | number>((part, i) => {
    if (i % 2 === 0) return part
    return counters[i] ? part.split('.').map(Number) : Number(part)
  })
}

/** Sorts names as people do: `2` before `10`. */
export function sortNaturally(names: readonly string[]): string[] {
  const split = names.map((name): Parts => name.split(NUMBER))
  const places = split.reduce((most, { length }) => Math.max(most, length), 0)
  const counters = Array.from(
    { length: places },
    (_, i) => i % 2 === 1 && countsAfterPoint(split.flatMap((parts) => parts[i] ?? [])),
  )
  const keys = split.map((parts) => keyOf(parts, counters))
  const order = [...names.keys()].sort((a, b) => {
    const [left, right] = [keys[a], keys[b]]
    for (let i = 0; i < Math.min(left.length, right.length); i++) {
      if (left[i] !== right[i]) return left[i] < right[i] ? -1 : 1
    }
    return left.length - right.length
  })
  return order.map((k) => names[k])
}
