import type { ParameterValues } from '@subspan/core'

/** The parameters whose value is not the same at all of these points. */
export function variedParameters(points: readonly ParameterValues[]): string[] {
  const [first] = points
  return Object.keys(first).filter((name) => points.some((point) => point[name] !== first[name]))
}
