import { type ArrayEntry, InputError, type Logger } from '@subspan/core'
import type { Dataset, Metadata } from 'h5wasm/node'
import { checkExpansion } from '../bytes/inflate'
import { takePairsAsReal } from '../complex'
import { allocate, elementCount } from '../limits'
import type { WithFile } from './library'

export interface Hdf5File {
  readonly withFile: WithFile
  readonly size: number
  readonly logger: Logger
}

type Slab = [start: number, end: number][]

const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8]
/** The library's own memory is small, so it reads this many values at a time. */
const PIECE_VALUES = 2 ** 22

/** Boxes that cover the elements from `start` to `end` of an array in C order, in that order. */
function* slabs(shape: readonly number[], start: number, end: number): Generator<Slab> {
  const inner = shape.slice(1)
  const stride = elementCount(inner)
  for (let at = start; at < end; ) {
    const index = Math.floor(at / stride)
    const whole = at % stride === 0 ? Math.floor((end - at) / stride) : 0
    if (whole > 0) {
      yield [[index, index + whole], ...inner.map((size): Slab[number] => [0, size])]
      at += whole * stride
      continue
    }
    const base = index * stride
    const stop = Math.min(end, base + stride)
    for (const slab of slabs(inner, at - base, stop - base)) yield [[index, index + 1], ...slab]
    at = stop
  }
}

function toNumbers(values: unknown): ArrayLike<number> {
  if (values instanceof BigInt64Array || values instanceof BigUint64Array)
    return Array.from<bigint, number>(values, Number)
  if (ArrayBuffer.isView(values)) return values as Float64Array
  return [values].flat(2).map(Number)
}

function isComplex({ compound_type }: Metadata): boolean {
  return /^(r,i|re,im|real,imag)$/i.test(`${compound_type?.members.map(({ name }) => name)}`)
}

function typeOf(metadata: Metadata): string {
  const { type, size, signed } = metadata
  if (isComplex(metadata)) return `complex float${4 * size}`
  if (type === FLOAT && size <= 8) return `float${8 * size}`
  if (type === INTEGER || type === ENUM) return `${signed ? '' : 'u'}int${8 * size}`
  throw new InputError(type === STRING ? 'text' : 'records or references')
}

/** @throws InputError, with what it is, for a dataset that is no array of numbers. */
export function datasetEntry(
  { withFile, size, logger }: Hdf5File,
  { path, metadata }: Dataset,
): ArrayEntry {
  const type = typeOf(metadata)
  const shape = metadata.shape ?? [0]
  const count = elementCount(shape)
  const parts = isComplex(metadata) ? 2 : 1
  if (!metadata.virtual_sources) checkExpansion(size, count)

  function readRange(start: number, out: Float64Array): Float64Array {
    return withFile((file) => {
      const dataset = file.get(path) as Dataset
      const end = start + out.length / parts
      if (shape.length === 0) out.set(toNumbers(dataset.value))
      for (let at = start, done = 0; shape.length > 0 && at < end; at += PIECE_VALUES) {
        for (const slab of slabs(shape, at, Math.min(at + PIECE_VALUES, end))) {
          const values = toNumbers(dataset.slice(slab))
          out.set(values, done)
          done += values.length
        }
      }
      return out
    })
  }

  const read = (): Float64Array => readRange(0, allocate(parts * count))
  const entry = { kind: 'array', name: path, type, shape, order: 'C', read } as const
  if (parts === 1) return { ...entry, readRange }
  return { ...entry, read: () => takePairsAsReal(path, read(), logger) }
}
