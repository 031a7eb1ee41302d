import { type ArrayEntry, InputError, lazy } from '@subspan/core'
import type { Filter } from 'h5wasm/node'
import { decodeScalars } from '../bytes/scalars'
import { readExactly } from '../bytes/source'
import { takePairsAsReal } from '../complex'
import { allocate, beyondLimit, damaged, elementCount, LIMITS } from '../limits'
import { type BoxValues, copyRegion, intersection, overlap, slabs, volumeOf } from './boxes'
import { filterError, isLzfPipeline, unfilter } from './filters'
import type { Hdf5Node } from './node'
import type { Chunk } from './storage/chunks'
import type { Storage } from './storage/storage'
import { elementType, readBox } from './values'
import { checkSources, sourceBytes } from './virtual'

export interface DatasetOptions {
  /** @defaultValue its path */
  readonly name?: string
  /** Whether the format means what was never written to be zero, and not missing. */
  readonly sparse?: boolean
}

/** How a dataset is to be read. */
interface Plan extends Storage {
  readonly filters: readonly Filter[]
}

/** The library's own memory is small, so it reads this many values at a time. */
const PIECE_VALUES = 2 ** 22
/** Fewer values do no harm, however small their file. */
const FEW_VALUES = 2 ** 24

/** Refuses far more values than the files behind them could hold. */
export function checkSize(node: Hdf5Node): void {
  const count = elementCount(node.metadata.shape ?? [0])
  if (count <= FEW_VALUES) return
  const bytes = sourceBytes(node)
  if (count <= LIMITS.expansion * bytes) return
  const ratio = `${count.toLocaleString('en')} values in ${bytes.toLocaleString('en')} bytes`
  throw beyondLimit(
    `"${node.path}" announces ${ratio}. The number of values for each byte`,
    LIMITS.expansion,
    'Most of it was never written: save the part that holds data.',
  )
}

function planOf(node: Hdf5Node, count: number, sparse: boolean): Plan {
  checkSize(node)
  checkSources(node)
  const storage = node.storage()
  if ((storage.exponentBits ?? 5) !== 5)
    throw new InputError(`"${node.path}" is bfloat16, which is not read.`, {
      fix: 'Save it as float32.',
    })
  const fillsWithZeros = sparse || storage.fillsWithZeros
  if (storage.unwritten > 0 && !sparse) {
    const fate = node.metadata.virtual_sources ? 'have no source' : 'were never written'
    node.file.logger.warn(
      `${storage.unwritten} of the ${count} values of ${node.file.source.path}:${node.path} ${fate}. ` +
        `They are taken as ${fillsWithZeros ? 'its fill value, 0' : 'missing'}.`,
    )
  }
  return { ...storage, fillsWithZeros, filters: node.use(({ filters }) => filters) }
}

function unpackChunk(node: Hdf5Node, { filters }: Plan, chunk: Chunk): BoxValues {
  const { size, littleEndian, compound_type } = node.metadata
  const { scalar, parts } = elementType(node.metadata)
  const { bytes, base } = node.file.superblock()
  const count = volumeOf(chunk.box)
  const stored = readExactly(bytes, base + chunk.address, chunk.size ?? count * size)
  const plain = unfilter(stored, filters, chunk.skipped, { count, width: size })
  if (plain.length !== count * size) throw damaged(`A chunk of "${node.path}" has the wrong size.`)
  const little = size === 1 || (compound_type?.members[0].littleEndian ?? littleEndian)
  const values = decodeScalars(plain, { type: scalar, little }, allocate(parts * count))
  return { box: chunk.box, values }
}

function readWithLibrary(node: Hdf5Node, { filters }: Plan, { box, values }: BoxValues): void {
  try {
    node.use((dataset) => readBox(node.file.library, dataset, node.metadata, box, values))
  } catch (error) {
    // It is tried first, since a writer skips a filter that gains nothing.
    throw filterError(node.path, filters) ?? error
  }
}

function fillBox(node: Hdf5Node, plan: Plan, target: BoxValues): void {
  const { box, values } = target
  const parts = values.length / volumeOf(box)
  if (plan.chunks && isLzfPipeline(plan.filters)) {
    values.fill(plan.fillsWithZeros ? 0 : Number.NaN)
    for (const chunk of plan.chunks) {
      if (!overlap(chunk.box, box)) continue
      copyRegion(unpackChunk(node, plan, chunk), target, intersection(chunk.box, box), parts)
    }
    return
  }
  readWithLibrary(node, plan, target)
  if (!plan.written || plan.fillsWithZeros) return
  const filled = { box, values: values.slice() }
  values.fill(Number.NaN)
  for (const written of plan.written) {
    if (overlap(written, box)) copyRegion(filled, target, intersection(written, box), parts)
  }
}

/**
 * The values of a dataset as they are stored. Those that were never written are missing.
 *
 * @throws InputError, with what it is, for a dataset that is no array of numbers.
 */
export function datasetEntry(
  node: Hdf5Node,
  { name = node.path, sparse = false }: DatasetOptions = {},
): ArrayEntry {
  const { scalar, parts } = elementType(node.metadata)
  const shape = node.metadata.shape ?? [0]
  const count = elementCount(shape)
  const plan = lazy(() => node.file.use(() => planOf(node, count, sparse)))

  function readRange(start: number, out: Float64Array): Float64Array {
    return node.file.use(() => {
      const end = start + out.length / parts
      for (let at = start, done = 0; at < end; at += PIECE_VALUES) {
        for (const box of slabs(shape, at, Math.min(at + PIECE_VALUES, end))) {
          const values = out.subarray(done, done + parts * volumeOf(box))
          fillBox(node, plan(), { box, values })
          done += values.length
        }
      }
      return out
    })
  }

  function read(): Float64Array {
    return node.file.use(() => {
      // The plan bears out the announced size before it is allocated.
      plan()
      return readRange(0, allocate(parts * count))
    })
  }

  const entry = { kind: 'array', name, type: scalar, shape, order: 'C', read } as const
  if (parts === 1) return { ...entry, readRange }
  const real = (): Float64Array => takePairsAsReal(name, read(), node.file.logger)
  return { ...entry, type: `complex ${scalar}`, read: real }
}
