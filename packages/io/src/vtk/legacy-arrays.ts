import { InputError } from '@subspan/core'
import { isScalarType, type ScalarType, sizeOf } from '../bytes/scalars'
import type { Scanner } from '../bytes/scanner'
import { skipWords } from '../bytes/words'
import { elementCount } from '../limits'

/** Where an array lies in a legacy file. */
export interface StoredArray {
  readonly name: string
  /** A `ScalarType` if it holds numbers. */
  readonly type: string
  readonly components: number
  readonly componentNames?: readonly string[]
  readonly start: number
  readonly end: number
}

const TYPES: Readonly<Record<string, ScalarType>> = {
  char: 'int8',
  signed_char: 'int8',
  unsigned_char: 'uint8',
  short: 'int16',
  unsigned_short: 'uint16',
  int: 'int32',
  unsigned_int: 'uint32',
  vtkidtype: 'int32',
  long: 'int64',
  unsigned_long: 'uint64',
  long_long: 'int64',
  unsigned_long_long: 'uint64',
  float: 'float32',
  double: 'float64',
}

/** Spaces and other bytes are written as `%20`. */
export function decodeName(word: string): string {
  const bytes = word.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
  return Buffer.from(bytes, 'latin1').toString()
}

/** The first two bits say whether the length takes 8, 4, 2 or 1 bytes. */
function skipBinaryString(text: Scanner): void {
  const [first] = text.take(1)
  const rest = text.take((8 >> (first >> 6)) - 1)
  text.take(rest.reduce((length, byte) => 256 * length + byte, first & 0x3f))
}

function skipValues(text: Scanner, isBinary: boolean, type: string, count: number): void {
  if (type.endsWith('string') || type === 'variant') {
    text.skipLine()
    for (let left = text.claim(count); left > 0; left--) {
      if (isBinary && type !== 'variant') skipBinaryString(text)
      else text.skipLine()
    }
  } else if (type !== 'bit' && !isScalarType(type)) {
    throw new InputError(`Arrays of the type "${type}" are not read.`, { fix: 'Save it as .vtu.' })
  } else if (isBinary) text.take(type === 'bit' ? Math.ceil(count / 8) : count * sizeOf(type))
  else skipWords(text, count)
}

/** The names of the components in the `METADATA` that may follow an array. A blank line ends it. */
function readMetadata(text: Scanner, components: number): string[] | undefined {
  if (text.peek().toUpperCase() !== 'METADATA') return undefined
  text.word()
  text.skipLine()
  const names: string[] = []
  for (let line = text.line(); line; line = text.line()) {
    if (line.toUpperCase() !== 'COMPONENT_NAMES') continue
    for (let left = text.claim(components); left > 0; left--) names.push(decodeName(text.line()))
  }
  return names
}

export interface ArrayHeader {
  readonly name: string
  /** As the file spells it. */
  readonly type: string
  readonly components: number
  readonly tuples: number
}

/** Passes the values that follow a header, whose last word has just been read. */
export function passArray(text: Scanner, isBinary: boolean, header: ArrayHeader): StoredArray {
  const { name, components, tuples } = header
  const spelled = header.type.toLowerCase()
  const type = Object.hasOwn(TYPES, spelled) ? TYPES[spelled] : spelled.replace(/^vtktype/, '')
  if (isBinary && (type === 'bit' || isScalarType(type))) text.skipLine()
  const start = text.position
  skipValues(text, isBinary, type, elementCount([components, tuples]))
  const end = text.position
  return { name, type, components, start, end, componentNames: readMetadata(text, components) }
}
