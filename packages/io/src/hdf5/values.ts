import { InputError } from '@subspan/core'
import type { Dataset, Metadata } from 'h5wasm/node'
import { decodeScalars, isScalarType, type ScalarType } from '../bytes/scalars'
import type { Box } from './boxes'
import type { Library } from './library'

export type AttributeValue = string | readonly number[]

const [INTEGER, FLOAT, STRING, ENUM, COMPLEX] = [0, 1, 3, 8, 11]
// biome-ignore format: a table
const CLASSES: Record<number, string> = {
  2: 'dates', 3: 'text', 4: 'bit fields', 5: 'opaque bytes', 6: 'records', 7: 'references',
  9: 'lists of varying length', 10: 'elements that are arrays',
}

/** An element is one number, or the two parts of a complex one. */
export interface ElementType {
  readonly scalar: ScalarType
  readonly parts: number
}

function scalarName({ type, size, signed }: Metadata): string {
  if (type === INTEGER || type === ENUM) return `${signed ? '' : 'u'}int${8 * size}`
  return type === FLOAT ? `float${8 * size}` : (CLASSES[type] ?? `type ${type}`)
}

function complexPart({ type, size, compound_type }: Metadata): string | undefined {
  if (type === COMPLEX) return `float${4 * size}`
  const members = compound_type?.members ?? []
  if (!/^(r,i|re,im|real,imag)$/i.test(`${members.map(({ name }) => name)}`)) return undefined
  const [real, imaginary] = members.map(scalarName)
  return real === imaginary && 2 * members[1].offset === size ? real : undefined
}

/** @throws InputError, with what it is, for a type that is not read. */
export function elementType(metadata: Metadata): ElementType {
  const part = complexPart(metadata)
  const scalar = part ?? scalarName(metadata)
  if (isScalarType(scalar)) return { scalar, parts: part ? 2 : 1 }
  throw new InputError(
    metadata.type === STRING ? scalar : `${scalar}, not read: save it as an array of float64`,
  )
}

/** Decodes what `fill` writes to the library's memory. The library makes it little-endian. */
function decodeFrom(
  { Module }: Library,
  type: ScalarType,
  size: number,
  fill: (pointer: bigint) => void,
  out?: Float64Array,
): Float64Array {
  const pointer = Module._malloc(size)
  if (pointer === 0) throw new InputError(`HDF5 has no memory for ${size} bytes.`)
  try {
    fill(BigInt(pointer))
    const bytes = Module.HEAPU8.subarray(pointer, pointer + size)
    return decodeScalars(bytes, { type, little: true }, out)
  } finally {
    Module._free(pointer)
  }
}

export function readBox(
  library: Library,
  { file_id, path }: Dataset,
  metadata: Metadata,
  box: Box,
  out: Float64Array,
): void {
  const { scalar, parts } = elementType(metadata)
  const each = (value: (range: Box[number]) => number): bigint[] | null =>
    box.length > 0 ? box.map((range) => BigInt(value(range))) : null
  const [count, offset] = [each(([start, end]) => end - start), each(([start]) => start)]
  const strides = each(() => 1)
  const fill = (pointer: bigint): number =>
    library.Module.get_dataset_data(file_id, path, count, offset, strides, pointer)
  decodeFrom(library, scalar, (out.length / parts) * metadata.size, fill, out)
}

export function readAttribute(
  library: Library,
  { file_id, path }: Dataset,
  name: string,
): AttributeValue | undefined {
  const attribute = new library.Attribute(file_id, path, name)
  const { type, size, total_size, shape } = attribute.metadata
  if (!shape || total_size === 0) return undefined
  if (type === STRING) return [attribute.value].flat().join(' ')
  const scalar = scalarName(attribute.metadata)
  if (!isScalarType(scalar)) return undefined
  const fill = (pointer: bigint): number =>
    library.Module.get_attribute_data(file_id, path, name, pointer)
  return [...decodeFrom(library, scalar, size * total_size, fill)]
}
