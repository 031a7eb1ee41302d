import { InputError } from '@subspan/core'
import { inflate } from '../bytes/inflate'
import { decodeLz4Block } from '../bytes/lz4'
import { decodeScalars, type Encoding, isScalarType, sizeOf } from '../bytes/scalars'
import {
  type Bytes,
  bufferOf,
  inMemory,
  latin1,
  readAll,
  readExactly,
  section,
} from '../bytes/source'
import { readNumbers } from '../bytes/words'
import { decodeXz } from '../bytes/xz'
import { beyondLimit, damaged, LIMITS } from '../limits'
import { descendants, type XmlElement } from './xml'

// The encodings of "VTK File Formats", "XML File Formats".

type Decompressor = (input: Uint8Array, out: Uint8Array) => void

const DECOMPRESSORS = new Map<string, Decompressor>([
  ['vtkZLibDataCompressor', (input, out) => out.set(inflate('zlib', input, out.length))],
  ['vtkLZ4DataCompressor', decodeLz4Block],
  ['vtkLZMADataCompressor', decodeXz],
])

/** A multiple of four. */
const BASE64_PIECE = 2 ** 24

/** A header may be encoded apart from its data, so padding can occur in the middle. */
function decodeBase64(text: Uint8Array): Uint8Array {
  const decoded: Uint8Array[] = []
  let rest = ''
  for (let start = 0; start < text.length; start += BASE64_PIECE) {
    const piece = rest + latin1(text.subarray(start, start + BASE64_PIECE)).replace(/\s+/g, '')
    const whole =
      start + BASE64_PIECE < text.length ? piece.length - (piece.length % 4) : piece.length
    for (const run of piece.slice(0, whole).split(/=+/)) decoded.push(Buffer.from(run, 'base64'))
    rest = piece.slice(whole)
  }
  return Buffer.concat(decoded)
}

/** Reads the bytes that follow a header of sizes. */
function unpack(stream: Bytes, header: Encoding, compressor: string | undefined): Uint8Array {
  const width = sizeOf(header.type)
  const sizes = (first: number, count: number): Float64Array =>
    decodeScalars(readExactly(stream, first * width, count * width), header)
  if (!compressor) return readExactly(stream, width, sizes(0, 1)[0])
  const decompress = DECOMPRESSORS.get(compressor)
  if (!decompress)
    throw new InputError(`The compressor "${compressor}" is unknown.`, {
      fix: 'Save it with zlib.',
    })
  if (sizes(0, 1)[0] === 0) return new Uint8Array()
  const [blocks, blockSize, lastSize] = sizes(0, 3)
  const packedSizes = sizes(3, blocks)
  const total = (blocks - 1) * blockSize + (lastSize || blockSize)
  let offset = (3 + blocks) * width
  const packed = section(
    stream,
    offset,
    packedSizes.reduce((sum, size) => sum + size, 0),
  )
  const most = Math.min(LIMITS.bytesAtOnce, LIMITS.lzmaExpansion * packed.size)
  if (total > most) throw beyondLimit(`Unpacking ${packed.size} bytes to ${total}`, most)
  const out = new Uint8Array(total)
  for (const [k, size] of packedSizes.entries()) {
    decompress(readExactly(stream, offset, size), out.subarray(k * blockSize, (k + 1) * blockSize))
    offset += size
  }
  return out
}

function appendedOffsets({ attributes, children }: XmlElement): number[] {
  return [
    ...(attributes.offset ? [Number(attributes.offset)] : []),
    ...children.flatMap(appendedOffsets),
  ]
}

/** A reader of the `DataArray` elements of one file. It holds none of the file's bytes. */
export function dataArrayReader(
  source: Bytes,
  root: XmlElement,
): (array: XmlElement) => Float64Array {
  const { byte_order: byteOrder, header_type: headerType, compressor } = root.attributes
  const little = byteOrder !== 'BigEndian'
  const header: Encoding = { type: headerType === 'UInt64' ? 'uint64' : 'uint32', little }
  const [appended] = descendants(root, 'AppendedData')

  function appendedStream(offset: number): Bytes {
    const start = appended?.text.start + offset
    if (!(Number.isInteger(start) && offset >= 0 && start <= source.size))
      throw damaged(`There is no appended data at offset ${offset}.`)
    const rest = section(source, start, source.size - start)
    if (appended.attributes.encoding === 'raw') return rest
    const later = appendedOffsets(root).filter((other) => other > offset)
    const text = rest.read(0, later.reduce((a, b) => Math.min(a, b), Infinity) - offset)
    const end = bufferOf(text).indexOf('<')
    return inMemory(decodeBase64(end < 0 ? text : text.subarray(0, end)))
  }

  return ({ attributes, text }) => {
    const type = attributes.type?.toLowerCase() ?? ''
    if (!isScalarType(type)) throw new InputError(`"${attributes.Name}" holds no numbers.`)
    const inline = (): Uint8Array => readAll(section(source, text.start, text.end - text.start))
    if (attributes.format === 'ascii') return readNumbers(inline())
    const stream =
      attributes.format === 'appended'
        ? appendedStream(Number(attributes.offset))
        : inMemory(decodeBase64(inline()))
    return decodeScalars(unpack(stream, header, compressor), { type, little })
  }
}
