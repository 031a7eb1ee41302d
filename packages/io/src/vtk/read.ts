import {
  type DataEntry,
  type DataFile,
  type DataSource,
  InputError,
  type Logger,
  withinFile,
} from '@subspan/core'
import { plainHead } from '../bytes/plain'
import { describeBlocks } from '../grid/blocks'
import { beyondLimit } from '../limits'
import { type Context, jsonSeries } from './collections'
import type { Dataset, VtkBlock } from './dataset'
import { legacyDataset } from './legacy-dataset'
import { VTK_STARTS } from './starts'
import { xmlDataset } from './xml-datasets'

/** Of files that list files. It also ends a file that lists itself. */
const DEEPEST = 8

function openDataset(source: DataSource, note: Context['note'], depth = 0): Dataset {
  return withinFile(source.path, () => {
    if (depth > DEEPEST) throw beyondLimit('The nesting of listed files', DEEPEST)
    const context: Context = { note, open: (listed) => openDataset(listed, note, depth + 1) }
    const head = source.list() ? '' : plainHead(source.read(0, 8192))
    if (VTK_STARTS.legacy.test(head)) return legacyDataset(source)
    if (VTK_STARTS.xml.test(head)) return xmlDataset(source, context)
    if (VTK_STARTS.series.test(head)) return jsonSeries(source, context)
    throw new InputError('This listed file is not a VTK file.', {
      fix: 'Name the files themselves, and give their times with --times.',
    })
  })
}

function keyOf(entry: DataEntry): string {
  return `${entry.kind === 'array' ? entry.field?.location : ''} ${entry.name}`
}

/** The fields that only the later steps have, as a solver's first state lacks what it derives. */
function lateFields({ times = [], blocksAt }: Dataset, known: readonly DataEntry[]): DataEntry[] {
  if (times.length < 2) return []
  const keys = new Set(known.map(keyOf))
  const note = `It is missing at the first time, ${times[0]}, which is left out.`
  try {
    return describeBlocks((step) => blocksAt(step + 1), times.slice(1))
      .entries.filter((entry) => !keys.has(keyOf(entry)))
      .map((entry) => ({ ...entry, note: [entry.note, note].join(' ').trim() }))
  } catch (error) {
    // A fault in that step is reported if it is read.
    if (InputError.is(error)) return []
    throw error
  }
}

/** Any of VTK's formats. */
export function openVtk(source: DataSource, logger: Logger): DataFile {
  const said = new Set<string>()
  const dataset = openDataset(source, (text) => {
    if (!said.has(text)) logger.note(`${source.path}: ${text}`)
    said.add(text)
  })
  const first: readonly VtkBlock[] = dataset.blocksAt(0)
  const file = describeBlocks(
    (step) => (step ? dataset.blocksAt(step) : first),
    dataset.times,
    dataset.times?.length === 1 && !dataset.isSeries,
  )
  const others = new Map(first.flatMap((block) => block.others).map((one) => [one.name, one]))
  const fields = file.entries.filter(({ kind }) => kind === 'array')
  const rest = file.entries.filter(({ kind }) => kind !== 'array')
  return {
    ...file,
    entries: [...fields, ...lateFields(dataset, file.entries), ...others.values(), ...rest],
  }
}
