import type { DataEntry, DataFile, DataSource, Logger } from '@subspan/core'
import type { SparseMatrix } from '@subspan/linalg'
import { checkExpansion, inflate, inflateStart } from '../bytes/inflate'
import { inMemory, latin1, readAll, section } from '../bytes/source'
import { takeAsReal } from '../complex'
import { beyondLimit, damaged, elementCount, LIMITS } from '../limits'
import { checkSparseShape, fromCompressedColumns } from '../triplets'
import { orUnusable } from '../usable'
import { COMPRESSED, type Element, Elements, MATRIX } from './elements'

const HEADER_BYTES = 128
/** Of compressed data: enough for a variable's class, shape and name. */
const HEAD_BYTES = 2048
const COMPLEX_FLAG = 0x800
const LOGICAL_FLAG = 0x200

// biome-ignore format: a table
const CLASSES = [
  'unknown', 'cell', 'struct', 'object', 'char', 'sparse', 'double', 'single', 'int8', 'uint8',
  'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', 'function', 'opaque',
]

/** A matrix element. Its offsets hold in `head`, which may stop early, and in what `open` gives. */
interface Variable {
  readonly element: Element
  readonly head: Elements
  readonly seekable: boolean
  open(): Elements
}

interface Header {
  readonly name: string
  readonly type: string
  readonly flags: number
  readonly shape: readonly number[]
  /** Where the elements after the name start. */
  readonly body: number
}

function readHeader({ head, element }: Variable): Header {
  const flagsElement = head.at(element.start)
  const [flags] = head.numbers(flagsElement)
  const type = CLASSES[flags & 0xff] ?? CLASSES[0]
  // Strings, tables and other objects of newer classes have no shape.
  const sizes = type === 'opaque' ? undefined : head.at(flagsElement.next)
  const name = head.at((sizes ?? flagsElement).next)
  const shape = sizes ? [...head.numbers(sizes)] : []
  return { name: head.text(name), type, flags, shape, body: name.next }
}

function realValues(
  data: Elements,
  at: number,
  { name, flags }: Header,
  logger: Logger,
): Float64Array {
  const real = data.at(at)
  if (!(flags & COMPLEX_FLAG)) return data.numbers(real)
  return takeAsReal(name, data.numbers(real), data.numbers(data.at(real.next)), logger)
}

function describe({ type, flags }: Header): string {
  if (flags & LOGICAL_FLAG) return 'logical'
  return `${flags & COMPLEX_FLAG ? 'complex ' : ''}${type === 'sparse' ? 'double' : type}`
}

function denseEntry(variable: Variable, header: Header, logger: Logger): DataEntry {
  const { name, shape, body, flags } = header
  const count = elementCount(shape)
  const mismatch = (): Error => damaged(`"${name}" does not hold ${shape.join(' x ')} numbers.`)
  if (count > variable.element.size) throw mismatch()
  function open(): Elements {
    const data = variable.open()
    if (data.count(data.at(body)) !== count) throw mismatch()
    return data
  }
  const read = (): Float64Array => realValues(open(), body, header, logger)
  const entry = { kind: 'array', name, type: describe(header), shape, order: 'F', read } as const
  if (!variable.seekable || flags & COMPLEX_FLAG) return entry
  const data = open()
  const values = data.at(body)
  return { ...entry, readRange: (start, out) => data.numbers(values, start, out) }
}

function sparseEntry(variable: Variable, header: Header, logger: Logger): DataEntry {
  const { name, shape, body, flags } = header
  checkSparseShape(shape)
  function read(): SparseMatrix {
    const data = variable.open()
    const rowElement = data.at(body)
    const startElement = data.at(rowElement.next)
    const [row, columnStart] = [data.numbers(rowElement), data.numbers(startElement)]
    if (shape.length !== 2 || columnStart.length !== shape[1] + 1)
      throw damaged(`"${name}" is no ${shape.join(' x ')} matrix.`)
    // MATLAB tags the one-byte values of a logical matrix as doubles.
    const values =
      flags & LOGICAL_FLAG ? row.map(() => 1) : realValues(data, startElement.next, header, logger)
    return fromCompressedColumns(shape[0], columnStart, row, values)
  }
  return { kind: 'sparse', name, type: describe(header), shape, read }
}

function structEntries(
  variable: Variable,
  { name, body }: Header,
  logger: Logger,
  depth: number,
): DataEntry[] {
  if (depth > LIMITS.nesting) throw beyondLimit('The nesting of structures', LIMITS.nesting)
  const data = variable.open()
  const widthElement = data.at(body)
  const [width] = data.numbers(widthElement)
  const namesElement = data.at(widthElement.next)
  const names = data.text(namesElement)
  const entries: DataEntry[] = []
  for (let k = 0, offset = namesElement.next; width >= 1 && k < names.length; k += width) {
    const element = data.at(offset)
    offset = element.next
    // An empty field is a bare tag.
    if (element.size === 0) continue
    const field = `${name}.${names.slice(k, k + width).split('\0')[0]}`
    const member = { element, head: data, seekable: true, open: () => data }
    for (const entry of entriesOf(
      member,
      { ...readHeader(member), name: field },
      logger,
      depth + 1,
    ))
      entries.push(entry)
  }
  return entries
}

function entriesOf(variable: Variable, header: Header, logger: Logger, depth = 0): DataEntry[] {
  const { name, type, shape } = header
  return orUnusable(name, () => {
    if (/^(double|single|u?int\d+)$/.test(type)) return [denseEntry(variable, header, logger)]
    if (type === 'sparse') return [sparseEntry(variable, header, logger)]
    if (type === 'struct' && elementCount(shape) === 1)
      return structEntries(variable, header, logger, depth)
    return [{ kind: 'other', name, type }]
  })
}

function variableOf(file: Elements, element: Element): Variable {
  const stored = section(file.bytes, element.start, element.size)
  if (element.type !== COMPRESSED) return { element, head: file, seekable: true, open: () => file }
  const unpacked = (bytes: Uint8Array): Elements => new Elements(inMemory(bytes), file.little)
  const head = unpacked(inflateStart('zlib', stored.read(0, HEAD_BYTES)))
  const inner = head.at(0)
  checkExpansion(stored.size, inner.size)
  const open = (): Elements => unpacked(inflate('zlib', readAll(stored), inner.start + inner.size))
  return { element: inner, head, seekable: false, open }
}

export function openMatlab5(source: DataSource, logger: Logger): DataFile {
  const file = new Elements(source, latin1(source.read(HEADER_BYTES - 2, 2)) === 'IM')
  const entries: DataEntry[] = []
  for (let offset = HEADER_BYTES; offset < source.size; ) {
    const element = file.at(offset)
    offset = element.next
    const variable = variableOf(file, element)
    if (variable.element.type !== MATRIX || variable.element.size === 0) continue
    const header = readHeader(variable)
    // The variable without a name holds the insides of objects.
    if (header.name) for (const entry of entriesOf(variable, header, logger)) entries.push(entry)
    if (entries.length > LIMITS.entries)
      throw beyondLimit('The number of variables', LIMITS.entries)
  }
  return { entries }
}
