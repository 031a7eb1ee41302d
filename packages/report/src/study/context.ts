import type { StudyResult } from '@subspan/study'
import { type Choices, choices } from '../page/choices'
import { formatNumber, formatParameters } from '../page/format'
import { Pictures } from '../scene/pictures'
import { bestStanding, type Standing, standings } from './ranking'

/** What the sections of a report share. */
export interface Context {
  readonly result: StudyResult
  readonly standings: readonly Standing[]
  readonly best?: Standing
  /** The test points whose solutions were kept. */
  readonly shownTests: readonly number[]
  readonly choices: Choices<'rom' | 'test' | 'field' | 'time'>
  readonly pictures: Pictures
  /** The parameters that tell a test point from the others. */
  testLabel(test: number): string
}

export function varyingParameters({ train, tests }: StudyResult): string[] {
  const points = [...train, ...tests.map(({ parameters }) => parameters)]
  const [first = {}] = points
  return Object.keys(first).filter((name) => points.some((point) => point[name] !== first[name]))
}

export function contextOf(result: StudyResult, viewerScript?: () => string): Context {
  const { tests, roms } = result
  const pictures = new Pictures(result, 1 + 2 * roms.length, viewerScript)
  const all = standings(result)
  const best = bestStanding(all)
  const varying = varyingParameters(result)
  const testLabel = (test: number): string =>
    formatParameters(tests[test].parameters, varying) || 'the training run'
  const shownTests = tests.flatMap(({ solution }, test) => (solution ? [test] : []))
  const times = Array.from(tests[0]?.solution?.frameTimes ?? [], (time) => formatNumber(time))
  const firstShown = roms[best?.index ?? 0]?.runs[0]?.solution
  return {
    result,
    standings: all,
    best,
    shownTests,
    testLabel,
    pictures,
    choices: choices({
      rom: {
        label: 'Reduced model',
        options: roms.map(({ name }) => name),
        initial: best?.index ?? 0,
      },
      test: { label: 'Test point', options: shownTests.map(testLabel), initial: 0 },
      field: { label: 'Field', options: pictures.quantities.map(({ name }) => name), initial: 0 },
      time: {
        label: 'Time',
        options: times,
        initial: Math.max(0, (firstShown?.frames.cols ?? 0) - 1),
      },
    }),
  }
}
