import { createHash } from 'node:crypto'
import { type DataSource, lazy, withinFile } from '@subspan/core'
import { plainBytes } from '../bytes/plain'
import { type Bytes, latin1, readAll, readExactly, section } from '../bytes/source'
import { damaged } from '../limits'
import { FoamFile } from './foam-file'
import { COLLATED, type FoamHeader, HEAD_BYTES, headOf, parseHeader } from './header'

/** What comes before a block's bytes: its size, after a name and a type in newer versions. */
const BLOCK_START = /^(?:[\s;]|\/\/[^\n]*\n)*(?:processor\d+\s+)?(?:List<char>\s+)?(\d+)\s*(\()?/

/** OpenFOAM takes `name.gz` for `name`. */
export function findFoamFile(folder: DataSource, name: string): DataSource | undefined {
  return folder.find(name) ?? folder.find(`${name}.gz`)
}

/** A buffer that holds these bytes and no others. */
function bufferFor(bytes: Uint8Array): ArrayBuffer {
  const isWhole = bytes.length === bytes.buffer.byteLength
  return (isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer
}

/** A file, or one rank's block of a collated file. Nothing is read until it is needed. */
export class StoredFile {
  /** @param inherited - The header to take if the content has none. */
  constructor(
    readonly source: DataSource,
    private readonly inherited?: () => FoamHeader,
    private readonly block?: () => Bytes,
  ) {}

  private content(): Bytes {
    return this.block?.() ?? plainBytes(this.source)
  }

  private headerIn(head: string): { header: FoamHeader; end: number } {
    const own = parseHeader(head)
    if (own) return own
    if (this.inherited) return { header: this.inherited(), end: 0 }
    throw damaged('It has no FoamFile header.')
  }

  header(): FoamHeader {
    return withinFile(this.source.path, () => {
      if (!this.block) return this.headerIn(headOf(this.source)).header
      // The note of a collated file need not be about this rank.
      return { ...this.headerIn(latin1(this.block().read(0, HEAD_BYTES))).header, note: '' }
    })
  }

  read<T>(work: (file: FoamFile) => T): T {
    return withinFile(this.source.path, () => {
      const bytes = readAll(this.content())
      const { header, end } = this.headerIn(latin1(bytes.subarray(0, HEAD_BYTES)))
      return work(new FoamFile(bytes, header, end))
    })
  }

  /**
   * The short way through a binary file as OpenFOAM writes it by default: each of its first lists
   * is read straight into a buffer of its own. Undefined for any other file, which `read` handles.
   *
   * @param itemBytes - For each list.
   * @param lead - A pattern for what stands before a list's size.
   */
  packedLists(itemBytes: readonly number[], lead = ''): ArrayBuffer[] | undefined {
    const { isBinary, label, scalar } = this.header()
    if (!(isBinary && label.little && label.type === 'int32' && scalar.type === 'float64'))
      return undefined
    const listStart = new RegExp(String.raw`^(?:\s|//[^\n]*\n)*${lead}(\d+)\s*\(`)
    return withinFile(this.source.path, () => {
      const content = this.content()
      const textAt = (offset: number): string => latin1(content.read(offset, HEAD_BYTES))
      const lists: ArrayBuffer[] = []
      let offset = this.headerIn(textAt(0)).end
      for (const size of itemBytes) {
        const [before, count] = listStart.exec(textAt(offset)) ?? []
        const length = size * Number(count)
        if (!before || textAt(offset + before.length + length)[0] !== ')') return undefined
        lists.push(bufferFor(readExactly(content, offset + before.length, length)))
        offset += before.length + length + 1
      }
      return lists
    })
  }

  /** Of what follows the header, which names the case and the version. */
  readonly checksum = lazy(() =>
    this.read((file) => {
      file.skipSpace()
      return createHash('sha1').update(file.bytes.subarray(file.position)).digest('base64')
    }),
  )
}

/** A collated file is a header, then for each rank the bytes of its file as a list of characters. */
function blocksOf(source: DataSource, count: number): Bytes[] {
  const whole = plainBytes(source)
  const outer = parseHeader(latin1(whole.read(0, HEAD_BYTES)))
  if (outer?.header.className !== COLLATED) throw damaged('It has no header of a collated file.')
  const blocks: Bytes[] = []
  for (let offset = outer.end; blocks.length < count; ) {
    const [before, size, bracket] = BLOCK_START.exec(latin1(whole.read(offset, 512))) ?? []
    if (!before) throw damaged(`It holds ${blocks.length} of ${count} ranks.`)
    blocks.push(section(whole, offset + before.length, Number(size)))
    offset += before.length + Number(size) + (bracket ? 1 : 0)
  }
  return blocks
}

/** The files of the `count` ranks in a collated file. Only the first need have a header. */
export function collatedFiles(source: DataSource, count: number): StoredFile[] {
  const blocks = lazy(() => blocksOf(source, count))
  const header = lazy(() => new StoredFile(source, undefined, () => blocks()[0]).header())
  return Array.from({ length: count }, (_, k) => new StoredFile(source, header, () => blocks()[k]))
}
