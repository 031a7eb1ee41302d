/** Decimals count as one number, so that the time 0.25 comes before 0.5. */
const NUMBER = /((?:(?<=^|[/\\])-)?\d+(?:\.\d+)?(?:e[+-]\d+)?)/

/** Compares names as people do: `2` before `10`. */
export function compareNaturally(a: string, b: string): number {
  // Splitting on a group leaves text at the even places and numbers at the odd ones.
  const [left, right] = [a.split(NUMBER), b.split(NUMBER)]
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const [x, y] = i % 2 ? [Number(left[i]), Number(right[i])] : [left[i], right[i]]
    if (x !== y) return x < y ? -1 : 1
  }
  return left.length - right.length
}
