import { win32 } from 'node:path'
import { type DataSource, InputError, type Logger } from '@subspan/core'
import { findLinked, linkedFile } from '../bytes/linked'
import { excerpt } from '../bytes/number'
import { isScalarType, readScalars, sizeOf } from '../bytes/scalars'
import { section } from '../bytes/source'
import { readNumbers } from '../bytes/words'
import { interleave } from '../grid/interleave'
import { datasetEntry } from '../hdf5/datasets'
import { Hdf5File, type Library } from '../hdf5/library'
import { absentError, Hdf5Node } from '../hdf5/node'
import { allocate, damaged, elementCount } from '../limits'
import type { XdmfElement } from './document'

/** The numbers of a `DataItem`, in C order. */
export interface Item {
  readonly shape: readonly number[]
  readonly type: string
  /** The same for items that name the same numbers. */
  readonly key: string
  /** From `start` on; all of them by default. */
  read(start?: number, count?: number): Float64Array
}

// biome-ignore format: a table
const TYPES: Record<string, [family: string, precision: number]> = {
  FLOAT: ['float', 4], DOUBLE: ['float', 8], INT: ['int', 4], UINT: ['uint', 4], SHORT: ['int', 2],
  USHORT: ['uint', 2], CHAR: ['int', 1], UCHAR: ['uint', 1],
}

export function numbersIn(text: string): number[] {
  return [...readNumbers(Buffer.from(text))]
}

function typeOf(element: XdmfElement): string {
  const name = element.keyword('NumberType', 'DataType') ?? 'FLOAT'
  const [family, precision] = TYPES[name] ?? [name, 4]
  return `${family}${8 * Number(precision === 1 ? 1 : (element.get('Precision') ?? precision))}`
}

function heavyFile({ source }: XdmfElement, name: string): DataSource {
  const moved = findLinked(source, name) ? undefined : findLinked(source, win32.basename(name))
  return moved ?? linkedFile(source, name)
}

function checkCount(what: string, count: number, shape: readonly number[]): void {
  if (count !== elementCount(shape))
    throw new InputError(`${what} holds ${count} values, and the XDMF says ${shape.join(' x ')}.`)
}

function inlineItem(element: XdmfElement, given?: number[]): Omit<Item, 'type'> {
  const shape = given ?? [numbersIn(element.text).length]
  function read(start = 0, count = elementCount(shape)): Float64Array {
    const values = readNumbers(Buffer.from(element.text.replaceAll(',', ' ')))
    checkCount('A DataItem', values.length, shape)
    return values.subarray(start, start + count)
  }
  return { shape, key: element.place, read }
}

function binaryItem(element: XdmfElement, shape: number[]): Omit<Item, 'type'> {
  const seek = Number(element.get('Seek') ?? 0)
  function read(start = 0, count = elementCount(shape)): Float64Array {
    const type = typeOf(element)
    const compression = element.keyword('Compression') ?? 'RAW'
    if (!isScalarType(type) || compression !== 'RAW') {
      const what = compression === 'RAW' ? `of type ${type}` : `packed with ${compression}`
      throw new InputError(`Binary data ${what} is not read.`, { fix: 'Write it raw, or as HDF5.' })
    }
    if (!Number.isSafeInteger(seek) || seek < 0) throw damaged('A DataItem has no valid Seek.')
    const size = sizeOf(type)
    const bytes = section(heavyFile(element, element.text), seek, elementCount(shape) * size)
    const little = element.keyword('Endian') !== 'BIG'
    return readScalars(bytes, start * size, { type, little }, allocate(count))
  }
  return { shape, key: `${element.source.path} ${element.text} ${seek} ${shape}`, read }
}

/** The elements of `whole` at start + k * stride along each axis, for k below count. */
function hyperslab(whole: Item, selection: ArrayLike<number>, shape?: number[]): Item {
  const rank = whole.shape.length
  const [starts, strides, counts] = [0, 1, 2].map((row) =>
    Array.from(selection).slice(row * rank, (row + 1) * rank),
  )
  const fits = (size: number, axis: number): boolean =>
    elementCount([starts[axis]]) + elementCount([strides[axis]]) * (counts[axis] - 1) < size &&
    counts[axis] <= size
  if (selection.length !== 3 * rank || !whole.shape.every(fits))
    throw damaged(`A HyperSlab does not fit its array of ${whole.shape.join(' x ')}.`)
  const total = elementCount(counts)
  checkCount('A HyperSlab', total, shape ?? counts)

  function indexOf(element: number): number {
    let [index, size, left] = [0, 1, element]
    for (let axis = rank - 1; axis >= 0; axis--) {
      index += size * (starts[axis] + strides[axis] * (left % counts[axis]))
      left = Math.floor(left / counts[axis])
      size *= whole.shape[axis]
    }
    return index
  }

  function read(start = 0, count = total): Float64Array {
    if (count === 0) return new Float64Array()
    const first = indexOf(start)
    const span = whole.read(first, indexOf(start + count - 1) + 1 - first)
    return allocate(count).map((_, k) => span[indexOf(start + k) - first])
  }
  return { ...whole, shape: shape ?? counts, key: `${whole.key} ${Array.from(selection)}`, read }
}

/** Scalars made into a vector: the only function that is read. */
function joined(element: XdmfElement, items: readonly Item[]): Item {
  const formula = element.get('Function') ?? ''
  const list = formula.replace(/\s/g, '').replace(/^JOIN\((.*)\)$/i, '$1')
  const parts = list.split(',').map((term) => items[Number(/^(?:0\*)?\$(\d+)$/.exec(term)?.[1])])
  if (!parts.every(Boolean)) {
    throw new InputError(`The XDMF function ${excerpt(formula)} is not read.`, {
      fix: 'Save the data from ParaView as .vtu or .pvd.',
    })
  }
  const isZero = list.split(',').map((term) => term.startsWith('0*'))
  function read(start = 0, count = Number.POSITIVE_INFINITY): Float64Array {
    const columns = parts.map((part, k) => (isZero[k] ? part.read().fill(0) : part.read()))
    return interleave(columns).subarray(start, start + count)
  }
  const key = `${list} ${parts.map((part) => part.key)}`
  return { shape: [...parts[0].shape, parts.length], type: parts[0].type, key, read }
}

/** Makes items of `DataItem` elements. Their numbers are read on request. */
export class DataItems {
  private readonly files = new Map<string, Hdf5File>()

  /** @param library - Needed for items in HDF5. */
  constructor(
    private readonly logger: Logger,
    private readonly library?: Library,
  ) {}

  of(element: XdmfElement): Item {
    const dimensions = element.get('Dimensions')
    const shape = dimensions === undefined ? undefined : numbersIn(dimensions)
    const kind = element.keyword('ItemType', 'Type') ?? 'UNIFORM'
    const inner = (): Item[] => element.all('DataItem').map((one) => this.of(one))
    if (kind === 'FUNCTION') return joined(element, inner())
    if (kind === 'HYPERSLAB') {
      const [selection, whole] = inner()
      if (!whole) throw damaged('A HyperSlab lacks its selection or its array.')
      return hyperslab(whole, selection.read(), shape)
    }
    const type = typeOf(element)
    const format = kind === 'UNIFORM' ? (element.keyword('Format') ?? 'XML') : kind
    if (format === 'XML') return { ...inlineItem(element, shape), type }
    if (/^(HDF5?|H5)$/.test(format)) return this.inHdf5(element, type, shape)
    if (format === 'BINARY' && shape) return { ...binaryItem(element, shape), type }
    throw new InputError(`A DataItem of the kind ${excerpt(format)} is not read.`, {
      fix: 'Save the data from ParaView as .vtu or .pvd.',
    })
  }

  private dataset(element: XdmfElement, name: string, path: string): Hdf5Node {
    if (!this.library) throw damaged('A DataItem names HDF5 in a way that is not understood.')
    const source = heavyFile(element, name)
    const file = this.files.get(source.path) ?? new Hdf5File(this.library, source, this.logger)
    this.files.set(source.path, file)
    const node = file.use(() => new Hdf5Node(file).find(path))
    if (node?.isDataset) return node
    throw absentError(`Its numbers are at "${path}" in ${name}, which holds no such dataset.`)
  }

  /** `FILE:PATH`, which version 3 may follow with `|STARTS:STRIDES:COUNTS:SHAPE`. */
  private inHdf5(element: XdmfElement, type: string, given?: number[]): Item {
    const [, name, path, slab] = /^(..[^:]*):([^|]*)(?:\|(.*))?$/s.exec(element.text) ?? []
    if (name === undefined) throw damaged(`Expected FILE:PATH, but found ${excerpt(element.text)}.`)
    const [starts, strides, counts, extent] = slab?.split(':').map(numbersIn) ?? []
    const dataset = (): Hdf5Node => this.dataset(element, name.trim(), path.trim())
    const shape = extent ?? given ?? dataset().metadata.shape ?? [0]
    const read = (start = 0, count = elementCount(shape)): Float64Array => {
      const node = dataset()
      return node.file.use(() => {
        const entry = datasetEntry(node)
        checkCount(`${name}:${path}`, elementCount(entry.shape), shape)
        if (count === elementCount(shape) || !entry.readRange)
          return entry.read().subarray(start, start + count)
        const out = allocate(count)
        entry.readRange(start, out)
        return out
      })
    }
    const file = element.source.find(name.trim())?.path ?? `${element.source.path} ${name}`
    const whole = { shape, type, key: `${file}:${path}`, read }
    return extent ? hyperslab(whole, [...starts, ...strides, ...counts], given) : whole
  }
}
