import { decodeScalars, type ScalarType, sizeOf } from '../bytes/scalars'
import { type Bytes, bufferOf, readExactly } from '../bytes/source'
import { beyondLimit, damaged, LIMITS } from '../limits'

// Unidata, "NetCDF File Format Specifications" (CDF-1 and CDF-2), and PnetCDF's "CDF-5 file format".

const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12]
// biome-ignore format: a table
const TYPES: Record<number, ScalarType | 'text'> = {
  1: 'int8', 2: 'text', 3: 'int16', 4: 'int32', 5: 'float32', 6: 'float64', 7: 'uint8', 8: 'uint16',
  9: 'uint32', 10: 'int64', 11: 'uint64',
}
const WINDOW_BYTES = 65536

export interface Dimension {
  readonly name: string
  /** 0 for the dimension of the records. */
  readonly size: number
}

export interface Attribute {
  readonly type: ScalarType | 'text'
  readonly value: string | readonly number[]
}

export interface VariableHeader {
  readonly name: string
  readonly dimensions: readonly Dimension[]
  readonly attributes: ReadonlyMap<string, Attribute>
  readonly type: ScalarType | 'text'
  readonly begin: number
}

export interface Header {
  /** Undefined in a file that was written as a stream. */
  readonly records?: number
  readonly dimensions: readonly Dimension[]
  readonly variables: readonly VariableHeader[]
}

export function widthOf(type: ScalarType | 'text'): number {
  return type === 'text' ? 1 : sizeOf(type)
}

export function padded(size: number): number {
  return 4 * Math.ceil(size / 4)
}

/** The header's length is not known beforehand, so it is read through a window. */
class HeaderReader {
  private position = 4
  private window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() }

  constructor(
    private readonly source: Bytes,
    readonly version: number,
  ) {}

  private take(length: number): Uint8Array {
    const { source, position } = this
    if (position + length > this.window.start + this.window.bytes.length) {
      const size = Math.max(length, Math.min(WINDOW_BYTES, source.size - position))
      this.window = { start: position, bytes: readExactly(source, position, size) }
    }
    this.position += padded(length)
    return this.window.bytes.subarray(position - this.window.start).subarray(0, length)
  }

  integer(size = this.version === 5 ? 8 : 4): number {
    return this.take(size).reduce((value, byte) => 256 * value + byte, 0)
  }

  private text(length = this.integer()): string {
    return bufferOf(this.take(length)).toString('utf8').replace(/\0+$/, '')
  }

  private type(): ScalarType | 'text' {
    const code = this.integer(4)
    if (TYPES[code]) return TYPES[code]
    throw damaged(`NetCDF has no type ${code}.`)
  }

  list<T>(tag: number, read: (name: string) => T): T[] {
    const [found, count] = [this.integer(4), this.integer()]
    if (found !== tag && (found !== 0 || count !== 0)) throw damaged('The header is out of order.')
    if (count > LIMITS.entries) throw beyondLimit(`A list of ${count} names`, LIMITS.entries)
    return Array.from({ length: count }, () => read(this.text()))
  }

  attributes(): Map<string, Attribute> {
    const pairs = this.list(ATTRIBUTES, (name): [string, Attribute] => {
      const [type, count] = [this.type(), this.integer()]
      if (type === 'text') return [name, { type, value: this.text(count) }]
      const values = decodeScalars(this.take(count * sizeOf(type)), { type, little: false })
      return [name, { type, value: [...values] }]
    })
    return new Map(pairs)
  }

  variable(name: string, known: readonly Dimension[]): VariableHeader {
    const rank = this.integer()
    if (rank > LIMITS.dimensions) throw beyondLimit(`The rank of "${name}"`, LIMITS.dimensions)
    const dimensions = Array.from({ length: rank }, () => known[this.integer()])
    if (dimensions.some((one, axis) => !one || (axis > 0 && one.size === 0)))
      throw damaged(`"${name}" has a dimension that it cannot have.`)
    const [attributes, type] = [this.attributes(), this.type()]
    // Its size, which follows from the shape, and overflows past 4 GiB.
    this.integer()
    return { name, dimensions, attributes, type, begin: this.integer(this.version === 1 ? 4 : 8) }
  }
}

export function readHeader(source: Bytes): Header {
  const reader = new HeaderReader(source, readExactly(source, 3, 1)[0])
  const records = reader.integer()
  const isStream = records === (reader.version === 5 ? 2 ** 64 : 2 ** 32 - 1)
  const dimensions = reader.list(DIMENSIONS, (name) => ({ name, size: reader.integer() }))
  reader.attributes()
  const variables = reader.list(VARIABLES, (name) => reader.variable(name, dimensions))
  return { records: isStream ? undefined : records, dimensions, variables }
}
