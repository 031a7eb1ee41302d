import { InputError, type ParameterValues, type Random, suggest, withinKey } from '@subspan/core'
import type { PointsEntry } from './schema'

type Design = Exclude<PointsEntry, string | unknown[]>

const MAX_POINTS = 100_000

/** The model's defaults with `given` laid over them. */
export function completeParameters(
  defaults: ParameterValues,
  given: ParameterValues,
): ParameterValues {
  for (const name of Object.keys(given)) {
    const value = given[name]
    if (!Object.hasOwn(defaults, name)) {
      throw new InputError(`The model has no parameter "${name}".`, {
        path: [name],
        fix: suggest(name, Object.keys(defaults)),
      })
    }
    if (!Number.isFinite(value))
      throw new InputError(`${value} is not valid here.`, {
        path: [name],
        fix: 'Give a finite number.',
      })
  }
  return { ...defaults, ...given }
}

/** The points of a `train` or `test` entry, each with every parameter of the model. */
export function expandPoints(
  entry: Exclude<PointsEntry, string> | undefined,
  defaults: ParameterValues,
  random: (seed?: number) => Random,
): ParameterValues[] {
  if (!entry) return [defaults]
  if (Array.isArray(entry))
    return entry.map((point, i) => withinKey([i], () => completeParameters(defaults, point)))
  const { grid, latinHypercube } = entry
  const complete = (points: ParameterValues[]): ParameterValues[] =>
    points.map((point) => completeParameters(defaults, point))
  if (grid && !latinHypercube) return withinKey(['grid'], () => complete(gridPoints(grid)))
  if (latinHypercube && !grid) {
    const points = latinHypercubePoints(latinHypercube, random(latinHypercube.seed))
    const { ranges, corners } = latinHypercube
    return withinKey(['latinHypercube', 'ranges'], () =>
      complete(corners ? [...gridPoints(ranges), ...points] : points),
    )
  }
  throw new InputError('This names no single set of points.', {
    fix: 'Give a list, or one of "grid" and "latinHypercube".',
  })
}

function gridPoints(grid: NonNullable<Design['grid']>): ParameterValues[] {
  let points: ParameterValues[] = [{}]
  for (const [name, axis] of Object.entries(grid)) {
    const values = Array.isArray(axis)
      ? axis
      : Array.from({ length: axis.count }, (_, i) =>
          roundOff(axis.from + ((axis.to - axis.from) * i) / (axis.count - 1)),
        )
    if (points.length * values.length > MAX_POINTS) {
      throw new InputError(`The grid has more than ${MAX_POINTS} points.`, {
        fix: 'Use fewer values, or a latinHypercube.',
      })
    }
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })))
  }
  return points
}

/** So that 1.2 + 0.1 is the same point, and cache entry, as a typed 1.3. */
function roundOff(value: number): number {
  return Number(value.toPrecision(15))
}

/** McKay, Beckman and Conover, Technometrics 21, 1979. */
function latinHypercubePoints(
  { count, ranges }: NonNullable<Design['latinHypercube']>,
  random: Random,
): ParameterValues[] {
  const points: Record<string, number>[] = Array.from({ length: count }, () => ({}))
  for (const [name, [low, high]] of Object.entries(ranges)) {
    const slices = random.shuffle([...points.keys()])
    for (const [i, point] of points.entries())
      point[name] = low + ((high - low) * (slices[i] + random.uniform())) / count
  }
  return points
}
