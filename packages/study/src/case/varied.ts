import type { ParameterValues } from '@subspan/core'

/** The parameters whose value is not the same at all of these points. */
export function variedParameters(points: readonly ParameterValues[]): string[] {
  const [first] = points
  return Object.keys(first).filter((name) => points.some((point) => point[name] !== first[name]))
}

/** The point of each run, or of each check. */
export function pointsOf(
  runs: readonly { readonly parameters: ParameterValues }[],
): ParameterValues[] {
  return runs.map(({ parameters }) => parameters)
}
