import { createRegistry, INTERPOLATOR } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import plugin from '../index'

export const registry = createRegistry([plugin])

/** The interpolant of a scalar function, after a copy of what was fitted. */
export async function fit(part, points, f) {
  const method = await registry.create(INTERPOLATOR, part)
  const fitted = method.fit(fromColumns(points), fromColumns(points.map((p) => [f(p)])))
  const evaluate = method.load(structuredClone(fitted))
  return (point) => {
    const out = new Float64Array(1)
    evaluate(Float64Array.from(point), out)
    return out[0]
  }
}
