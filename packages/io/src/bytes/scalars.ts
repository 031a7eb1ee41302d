import { allocate, damaged } from '../limits'
import { type Bytes, readExactly, viewOf } from './source'

type Getter = (view: DataView, offset: number, little: boolean) => number

/** IEEE 754 binary16. */
function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1
  const exponent = (bits >> 10) & 0x1f
  const fraction = (bits & 0x3ff) / 1024
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15))
}

const GETTERS = {
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  uint16: (view, at, little) => view.getUint16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  // By halves, since a BigInt for each number is several times slower.
  int64: (view, at, little) =>
    2 ** 32 * view.getInt32(little ? at + 4 : at, little) +
    view.getUint32(little ? at : at + 4, little),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
  float16: (view, at, little) => halfToNumber(view.getUint16(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
} satisfies Record<string, Getter>

export type ScalarType = keyof typeof GETTERS

/** How numbers are stored. */
export interface Encoding {
  readonly type: ScalarType
  readonly little: boolean
}

export function isScalarType(name: string): name is ScalarType {
  return Object.hasOwn(GETTERS, name)
}

const SIZES = Object.fromEntries(
  Object.keys(GETTERS).map((type) => [type, Number(type.replace(/\D+/, '')) / 8]),
)

export function sizeOf(type: ScalarType): number {
  return SIZES[type]
}

export function scalarAt(view: DataView, offset: number, { type, little }: Encoding): number {
  if (offset + SIZES[type] > view.byteLength) throw damaged('The data ends within a number.')
  return GETTERS[type](view, offset, little)
}

export function decodeScalars(
  bytes: Uint8Array,
  { type, little }: Encoding,
  out: Float64Array = allocate(Math.floor(bytes.length / SIZES[type])),
): Float64Array {
  const size = SIZES[type]
  if (bytes.length !== out.length * size)
    throw damaged(`${bytes.length} bytes are not ${out.length} numbers of type ${type}.`)
  if (type === 'float64' && little) {
    new Uint8Array(out.buffer, out.byteOffset, out.byteLength).set(bytes)
  } else if (type === 'float32' && little && bytes.byteOffset % 4 === 0) {
    out.set(new Float32Array(bytes.buffer, bytes.byteOffset, out.length))
  } else {
    const view = viewOf(bytes)
    const get = GETTERS[type]
    for (let i = 0; i < out.length; i++) out[i] = get(view, i * size, little)
  }
  return out
}

const CHUNK_VALUES = 2 ** 18

/** Fills `out` from the file in small pieces, so that the numbers are never held twice. */
export function readScalars(
  source: Bytes,
  offset: number,
  encoding: Encoding,
  out: Float64Array,
): Float64Array {
  const size = SIZES[encoding.type]
  for (let done = 0; done < out.length; done += CHUNK_VALUES) {
    const part = out.subarray(done, done + CHUNK_VALUES)
    decodeScalars(readExactly(source, offset + done * size, part.length * size), encoding, part)
  }
  return out
}
