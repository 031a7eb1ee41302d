import type { RomData } from '@subspan/study'
import { percent } from '@subspan/study/internal'
import { formatTable } from './table'

/** An option's value without the content of the files that it names. */
function withoutFileContent<T>(value: T): T {
  const text = JSON.stringify(value, (_, item) =>
    typeof item?.file === 'string' && item.content ? item.file : item,
  )
  return JSON.parse(text)
}

/** What a saved model holds, from its data alone. */
export function romContents(data: RomData): { document: object; text: string } {
  const { name, unknowns, providers, training, evidence } = data
  const checks =
    evidence && evidence.replays.length + evidence.tests.length + evidence.leftOut.length
  const study = withoutFileContent(data.case)
  const modes = data.windows.map(({ basis }) => basis.modes.cols)
  const { start, step, steps, steady } = study.rom.grid
  const end = Number((start + step * steps).toPrecision(12))
  const rows = [
    ['case', study.name],
    ['unknowns', String(unknowns)],
    ['modes', modes.join(', ')],
    ['time', steady ? 'steady' : `${start} to ${end} in ${steps} steps`],
    ['training runs', String(training.points.length)],
    ...Object.entries(training.range).map(([key, [low, high]]) => [
      `range of ${key}`,
      `${low} to ${high}`,
    ]),
    [
      'evidence',
      evidence ? `${checks} checks, for an accuracy of ${percent(evidence.accuracy)}` : 'none',
    ],
    ...providers.map(({ kind, id, plugin, version }) => [kind, `${id} (${plugin} ${version})`]),
  ]
  return {
    document: { name, unknowns, modes, case: study, training, providers },
    text: formatTable(['reduced model', name], rows),
  }
}
