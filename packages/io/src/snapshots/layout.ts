import { basename } from 'node:path'
import {
  type DenseArray,
  type FieldLayout,
  InputError,
  type Logger,
  type NumericEntry,
  type OpenFile,
} from '@subspan/core'
import { elementCount } from '../limits'

/** What holds one snapshot: a row (the first index), a column (the last index) or a whole file. */
export type Orientation = 'rows' | 'columns' | 'files'

/** The snapshots in one file. */
export interface Layout {
  readonly file: OpenFile
  readonly entry: NumericEntry
  readonly count: number
  readonly unknowns: number
  /** Of one snapshot, before it is flattened in `order`. */
  readonly shape: readonly number[]
  readonly order: DenseArray['order']
  /** Whether the snapshot's index runs fastest in storage. */
  readonly interleaved: boolean
}

const OUR_FILES = ['states.npy', 'modes.npy']

function sizeOf({ shape }: NumericEntry): number {
  return elementCount(shape)
}

export function fieldOf(entry: NumericEntry): FieldLayout | undefined {
  return entry.kind === 'array' ? entry.field : undefined
}

/** An array that outweighs its axes and other companions, with a note; undefined if none does. */
export function largestEntry(
  entries: readonly NumericEntry[],
  logger: Logger,
): NumericEntry | undefined {
  const [largest, next] = entries.toSorted((a, b) => sizeOf(b) - sizeOf(a))
  if (!next || sizeOf(largest) === sizeOf(next)) return undefined
  logger.note(`Using the largest array, "${largest.name}"; FILE:NAME picks another.`)
  return largest
}

export function isOurFile({ path }: OpenFile): boolean {
  return OUR_FILES.includes(basename(path))
}

export function longAxes(shape: readonly number[]): number[] {
  return shape.filter((size) => size > 1)
}

function orderOf(entry: NumericEntry): DenseArray['order'] {
  return entry.kind === 'array' ? entry.order : 'F'
}

/** The likelier of rows and columns; undefined where the entry leaves no choice. */
export function assumeOrientation(
  file: OpenFile,
  entry: NumericEntry,
  expectedCount?: number,
): Orientation | undefined {
  if (fieldOf(entry)) return undefined
  if (isOurFile(file) && entry.shape.length === 2) return 'rows'
  const sizes = longAxes(entry.shape)
  if (sizes.length < 2) return undefined
  const [first, last] = [sizes[0], sizes[sizes.length - 1]]
  if (first !== last && first === expectedCount) return 'rows'
  if (first !== last && last === expectedCount) return 'columns'
  // Snapshots are usually fewer than unknowns; failing that, they are appended one after another.
  if (sizes.length === 2 && first !== last) return first < last ? 'rows' : 'columns'
  return orderOf(entry) === 'C' ? 'rows' : 'columns'
}

export function layoutOf(file: OpenFile, entry: NumericEntry, orientation?: Orientation): Layout {
  if (sizeOf(entry) === 0) throw new InputError(`"${entry.name}" is empty.`, { file: file.path })
  const order = orderOf(entry)
  const field = fieldOf(entry)
  if (field) {
    const count = field.times?.length ?? 1
    const unknowns = sizeOf(entry) / count
    const shape = [unknowns / field.components, field.components]
    return { file, entry, count, unknowns, shape, order, interleaved: false }
  }
  const along = entry.shape.length < 2 ? 'files' : (orientation ?? 'files')
  const shape = entry.shape.length > 2 ? longAxes(entry.shape) : [...entry.shape]
  const count = (along === 'files' ? 1 : along === 'rows' ? shape.shift() : shape.pop()) ?? 1
  const interleaved = count > 1 && (along === 'rows') === (order === 'F')
  return { file, entry, count, unknowns: sizeOf(entry) / count, shape, order, interleaved }
}
