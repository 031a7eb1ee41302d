import {
  type FieldLayout,
  InputError,
  type Logger,
  type NumericEntry,
  type OpenFile,
} from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { chooseEntries } from '../dataset/entries'
import { allocate } from '../limits'
import { blockReader } from './blocks'
import {
  assumeOrientation,
  fieldOf,
  type Layout,
  layoutOf,
  longAxes,
  type Orientation,
} from './layout'

export interface SnapshotOptions {
  /** If left out, it is guessed from the first file, with a note. */
  readonly orientation?: Orientation
  /** How many snapshots there should be, where that is known. It settles the guess. */
  readonly expectedCount?: number
}

/** A matrix with one snapshot to a column, which stays in its files until it is asked for. */
export interface Snapshots {
  readonly unknowns: number
  readonly count: number
  /** The name of the array or field in the first file. */
  readonly name: string
  /** Where the snapshots are a field on a grid. `times` is set if every file gives them. */
  readonly field?: FieldLayout
  /** Which blocks cost only their own size to read: some whole `columns`, or some whole `rows`. */
  readonly storedBy: 'columns' | 'rows'
  /** Fills and returns `out`, with its corner at this row and snapshot. NaN is an input error. */
  readBlock(out: Matrix, firstRow?: number, firstSnapshot?: number): Matrix
  readAll(): Matrix
}

export function requireAlike([first, ...others]: readonly Layout[]): void {
  for (const { file, unknowns, shape, order } of others) {
    if (unknowns !== first.unknowns) {
      throw new InputError(
        `Its snapshots have ${unknowns} values, and those of ${first.file.path} have ${first.unknowns}.`,
        { file: file.path, fix: 'Check the list of files, and --snapshots.' },
      )
    }
    const [axes, firstAxes] = [shape, first.shape].map(longAxes)
    if (axes.length > 1 && firstAxes.length > 1 && axes.join() !== firstAxes.join()) {
      throw new InputError(
        `Its snapshots are ${axes.join(' x ')}, and those of ${first.file.path} are ${firstAxes.join(' x ')}.`,
        { file: file.path, fix: 'Save the files alike, or flatten each snapshot first.' },
      )
    }
    if (order !== first.order && axes.length > 1) {
      throw new InputError(`It is stored in ${order} order, and ${first.file.path} is not.`, {
        file: file.path,
        fix: 'Save the files alike, or flatten each snapshot first.',
      })
    }
  }
}

function commonField(layouts: readonly Layout[]): FieldLayout | undefined {
  const fields = layouts.map(({ entry }) => fieldOf(entry))
  if (!fields[0]) return undefined
  const { location, components } = fields[0]
  const timed = fields.every((field) => field?.times)
  return {
    location,
    components,
    ...(timed && { times: fields.flatMap((field) => field?.times ?? []) }),
  }
}

/** What holds a snapshot in these entries, one from each file. A guess comes with a note. */
export function orientationOf(
  files: readonly OpenFile[],
  entries: readonly NumericEntry[],
  logger: Logger,
  { orientation, expectedCount }: SnapshotOptions,
): Orientation | undefined {
  const guess = assumeOrientation(files[0], entries[0], expectedCount)
  const oneEach = files.length > 1 && files.length === expectedCount
  const along = orientation ?? (oneEach ? 'files' : guess)
  if (orientation || !guess) return along
  const layouts = files.map((file, k) => layoutOf(file, entries[k], along))
  const count = layouts.reduce((sum, layout) => sum + layout.count, 0)
  const others = ['rows', 'columns', ...(files.length > 1 ? ['files'] : [])]
  const choices = others.filter((other) => other !== along).join(' or ')
  logger.note(
    `Assuming that the ${along} are the snapshots: ${count} of ${layouts[0].unknowns} values. If not, give --snapshots ${choices}.`,
  )
  return along
}

/**
 * One array or field of these files, in the order given and as it is stored. Nothing large is read
 * yet. `openDataset` of `@subspan/study/node` also compares the files, and takes several fields.
 */
export function gatherSnapshots(
  files: readonly OpenFile[],
  logger: Logger,
  options: SnapshotOptions = {},
): Snapshots {
  if (files.length === 0) throw new InputError('There are no snapshot files.')
  const entries = files.map((file) => {
    const [{ entry }, other] = chooseEntries(file, file.name ? [file.name] : [], false, logger)
    if (other) throw new InputError('Name one array or field.', { file: file.path })
    return entry
  })
  const along = orientationOf(files, entries, logger, options)
  const layouts = files.map((file, k) => layoutOf(file, entries[k], along))
  const { unknowns } = layouts[0]
  const count = layouts.reduce((sum, layout) => sum + layout.count, 0)
  requireAlike(layouts)
  const readBlock = blockReader(layouts)
  return {
    unknowns,
    count,
    name: entries[0].name,
    field: commonField(layouts),
    storedBy: layouts[0].interleaved ? 'rows' : 'columns',
    readBlock,
    readAll: () => readBlock(matrix(unknowns, count, allocate(unknowns * count))),
  }
}
