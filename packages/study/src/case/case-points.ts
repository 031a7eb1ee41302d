import {
  InputError,
  type Model,
  type ParameterValues,
  type Random,
  type Registry,
  withinKey,
} from '@subspan/core'
import { type FileOpener, readNamedFile } from './files'
import { expandPoints } from './points'
import { firstDesign, openRanges, type Ranges } from './range'
import type { Case } from './resolve'
import type { CaseEntry } from './schema'
import { tablePoints } from './table-points'

type CasePoints = Pick<Case, 'train' | 'test' | 'validation' | 'range'>

/** The points under a case's `parameters`, each with every parameter of the model. */
export async function resolvePoints(
  { services: { random } }: Registry,
  open: FileOpener,
  entry: CaseEntry['parameters'],
  { parameters: defaults }: Pick<Model, 'parameters'>,
): Promise<CasePoints> {
  const { range, validation } = entry
  if (range && entry.train)
    throw new InputError('A range takes the place of "train".', {
      path: ['range'],
      fix: 'Remove one of the two.',
    })
  const pointsUnder = (
    key: 'train' | 'test' | 'validation',
    fallback: number,
  ): Promise<ParameterValues[]> =>
    withinKey([key], async () => {
      const points = entry[key]
      if (typeof points !== 'string')
        return expandPoints(points, defaults, (seed = fallback) => random(seed))
      return tablePoints(await readNamedFile(open, points, 'table'), defaults)
    })
  const train = range
    ? designWithin(() => firstDesign(range, defaults, () => random(1)))
    : await pointsUnder('train', 1)
  return {
    train,
    test:
      range && !entry.test
        ? [testWithin(range, defaults, random(2))]
        : await pointsUnder('test', 2),
    ...(validation && { validation: await pointsUnder('validation', 3) }),
    ...(range && { range }),
  }
}

/** The model's own point if the range holds it, and else a random one. */
function testWithin(range: Ranges, defaults: ParameterValues, random: Random): ParameterValues {
  const holds = Object.entries(range).every(
    ([name, [low, high]]) => defaults[name] >= low && defaults[name] <= high,
  )
  const latinHypercube = { count: 1, ranges: openRanges(range) }
  return holds ? defaults : expandPoints({ latinHypercube }, defaults, () => random)[0]
}

/** A fault in a design's own keys is one of `range`. */
function designWithin(design: () => ParameterValues[]): ParameterValues[] {
  try {
    return design()
  } catch (error) {
    if (!InputError.is(error)) throw error
    throw error.with({ path: ['range', ...(error.details.path?.slice(-1) ?? [])] })
  }
}
