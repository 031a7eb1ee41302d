// From open files to the snapshots in each.
import {
  type DatasetFiles,
  type FieldLayout,
  InputError,
  type Logger,
  type NumericEntry,
  type OpenFile,
} from '@subspan/core'
import { fieldOf, isOurFile, type Layout, layoutOf, type Orientation } from '../snapshots/layout'
import { orientationOf, requireAlike } from '../snapshots/snapshots'
import { columnsAsSeries, tableAsFields, tableOf, withColumnsOf } from './columns'
import { chooseEntries, type NamedEntry } from './entries'
import { stackedRuns } from './stacked-runs'

/** One field of one file. */
export interface FileField {
  readonly name: string
  readonly layout: Layout
  /** Absent for a plain array. */
  readonly field?: FieldLayout
  /** For each snapshot of the file, which of this field's own it is. */
  readonly steps: readonly number[]
}

/** The snapshots of one file, which hold all the fields that were asked for. */
export interface SnapshotFile {
  /** Among the files, in their natural order. */
  readonly position: number
  readonly file: OpenFile
  readonly fields: readonly FileField[]
  readonly count: number
  readonly times?: readonly number[]
  /** Set if its shape shows it to hold several runs. */
  readonly runLength?: number
  /** Whether its points are the rows of a table, which has no cells to tell their order by. */
  readonly isTable: boolean
}

/** What tables of parameters and times say that there is. */
export interface Expected {
  readonly runs?: number
  readonly length?: number
  readonly count?: number
}

/** A file, with the entries that are to be its fields. */
export interface Chosen {
  readonly file: OpenFile
  readonly entries: readonly NamedEntry[]
  readonly isTable: boolean
  readonly runLength?: number
}

const EXPORTS_OF_COLUMNS = ['tecplot']

export function chooseFields(file: OpenFile, request: DatasetFiles, logger: Logger): Chosen {
  const table = tableOf(file)
  const given = file.name && file.name !== table?.name ? [file.name] : [request.field ?? []].flat()
  const names = given.filter((name) => name !== table?.name)
  const fields = table && tableAsFields(file, names.length > 0, request.along)
  if (table && !fields && names.length === 0) {
    for (const { name } of table.read().labels ?? [])
      logger.warn(`The table's column "${name}" holds no numbers, and is left out.`)
    return { file, entries: chooseEntries(file, [table.name], false, logger), isTable: true }
  }
  const source = fields ?? file
  const takesAll = fields !== undefined || EXPORTS_OF_COLUMNS.includes(file.format)
  const entries = chooseEntries(source, names, takesAll, logger)
  return { file: source, entries, isTable: fields !== undefined }
}

/** The columns beside a table's coordinates are snapshots if the user says so, or if there would be too few. */
function withColumnSeries(
  all: readonly Chosen[],
  { along, field }: DatasetFiles,
  { count }: Expected,
  logger: Logger,
): readonly Chosen[] {
  const columns = all.reduce((sum, { entries }) => sum + entries.length, 0)
  const isLikely = !along && !field && (count ? count === columns : all.length === 1)
  if (!all[0].isTable || !(along === 'columns' || isLikely)) return all
  return all.map((chosen) => {
    const entry = columnsAsSeries(chosen.entries)
    if (!entry) return chosen
    if (isLikely)
      logger.note(
        'Assuming that the other columns are the snapshots. If they are fields, give --snapshots files.',
      )
    return { ...chosen, entries: [{ name: entry.name, entry }] }
  })
}

/** Fields that nobody named are the columns of the first file, in its order. */
function inOrderOf(first: Chosen, other: Chosen): Chosen {
  const namesOf = ({ entries }: Chosen): string[] => entries.map(({ name }) => name)
  const [wanted, names] = [namesOf(first), namesOf(other)]
  if (wanted.length === names.length && wanted.every((name) => names.includes(name)))
    return { ...other, entries: wanted.map((name) => other.entries[names.indexOf(name)]) }
  if (wanted.length === 1 && names.length === 1 && !other.isTable) return other
  if (wanted.join().toLowerCase() === names.join().toLowerCase()) return other
  throw new InputError(
    `Its fields are ${names.join(', ')}, and those of ${first.file.path} are ${wanted.join(', ')}.`,
    { file: other.file.path, fix: 'Name those that every file has with --field.' },
  )
}

function withRunsStacked(chosen: Chosen, { runs, length }: Expected): Chosen {
  const { shape } = chosen.entries[0].entry
  const isOurs = isOurFile(chosen.file) && shape.length === 3
  const [count, each] = isOurs ? shape : [runs, length]
  if (!count || !each || !(isOurs || (count > 1 && each > 1))) return chosen
  const stacks = chosen.entries.map(({ entry }) => stackedRuns(entry, count, each))
  if (!stacks.every((stack) => stack !== undefined)) return chosen
  const entries = chosen.entries.map(({ name }, k) => ({ name, entry: stacks[k] }))
  return { ...chosen, entries, runLength: each }
}

/** The times that all the timed fields have. A field with none is the same at each. */
function sharedTimes({ file, entries }: Chosen, logger: Logger): readonly number[] | undefined {
  const lists = entries.map(({ entry }) => fieldOf(entry)?.times).filter((times) => !!times)
  if (lists.length < 2) return lists[0]
  const sets = lists.map((times) => new Set(times))
  const shared = lists[0].filter((time) => sets.every((set) => set.has(time)))
  const lacking = [...new Set(lists.flat())].filter((time) => !shared.includes(time))
  if (shared.length === 0)
    throw new InputError('Its fields have no time in common.', { file: file.path })
  if (lacking.length > 0)
    logger.note(
      `Not every field is there at t = ${lacking.slice(0, 5).join(', ')}${lacking.length > 5 ? ', ...' : ''}, so that is left out.`,
    )
  return shared
}

function describe(
  chosen: Chosen,
  along: Orientation | undefined,
  logger: Logger,
): Omit<SnapshotFile, 'position'> {
  const { file, entries, isTable, runLength } = chosen
  const times = sharedTimes(chosen, logger)
  const layouts = entries.map(({ entry }) => layoutOf(file, entry, runLength ? 'rows' : along))
  const count = times?.length ?? layouts[0].count
  const fields = entries.map(({ name, entry }, k): FileField => {
    const [layout, field] = [layouts[k], fieldOf(entry)]
    if (!field && layout.count !== count)
      throw new InputError(
        `"${name}" has ${layout.count} snapshots, and "${entries[0].name}" has ${count}.`,
        { file: file.path, fix: 'Check the fields, and --snapshots.' },
      )
    const positions = new Map(field?.times?.map((time, step) => [time, step]))
    const stepOf = (j: number): number => (field ? (positions.get(times?.[j] as number) ?? 0) : j)
    return { name, layout, field, steps: Array.from({ length: count }, (_, j) => stepOf(j)) }
  })
  const isCounted = fields.some(({ field }) => field?.isCounted)
  return { file, fields, count, times: isCounted ? undefined : times, runLength, isTable }
}

/** Where rows or whole files are the snapshots, the columns of bare tables are the unknowns. */
function withHeadingsMatched(all: readonly Chosen[], logger: Logger): readonly Chosen[] {
  const [{ entry: first }] = all[0].entries
  const reference = all.length > 1 && first.kind === 'table' ? first.read().names : []
  if (reference.length < 2) return all
  return all.map((chosen) => {
    const matched = (entry: NumericEntry): NumericEntry =>
      entry.kind === 'table' ? withColumnsOf(reference, entry, chosen.file.path, logger) : entry
    return {
      ...chosen,
      entries: chosen.entries.map(({ name, entry }) => ({ name, entry: matched(entry) })),
    }
  })
}

/** Fields on meshes are compared as they are read. */
function requireSameShapes(files: readonly SnapshotFile[]): void {
  for (const [f, { name, field }] of files[0].fields.entries()) {
    const odd = files.find(({ fields }) => {
      const other = fields[f].field
      return (
        field &&
        other &&
        (other.components !== field.components || other.location !== field.location)
      )
    })
    if (odd)
      throw new InputError(`"${name}" is another kind of field than in ${files[0].file.path}.`, {
        file: odd.file.path,
        fix: 'Save the files alike.',
      })
    if (!files.every(({ file, fields }) => file.grid && fields[f].field))
      requireAlike(files.map(({ fields }) => fields[f].layout))
  }
}

/** Finds what the snapshots of each file are. Nothing large is read yet. */
export function snapshotFiles(
  chosen: readonly Chosen[],
  request: DatasetFiles,
  expected: Expected,
  logger: Logger,
): SnapshotFile[] {
  const series = withColumnSeries(chosen, request, expected, logger)
  const ordered = series.map((one) => inOrderOf(series[0], one))
  const whole = chosen.length === 1 ? expected : {}
  const all = request.along ? ordered : ordered.map((one) => withRunsStacked(one, whole))
  const along = orientationOf(
    all.map(({ file }) => file),
    all.map(({ entries }) => entries[0].entry),
    logger,
    { orientation: all[0].runLength ? 'rows' : request.along, expectedCount: expected.count },
  )
  const matched = along === 'columns' ? all : withHeadingsMatched(all, logger)
  const described = matched.map((one, position) => ({ ...describe(one, along, logger), position }))
  requireSameShapes(described)
  return described
}
