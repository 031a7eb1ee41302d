import { type DataSource, withinFile } from '@subspan/core'
import { gunzipIfNeeded, uncompressedHead } from '../bytes/inflate'
import { decodeScalars, type Encoding, sizeOf } from '../bytes/scalars'
import { Scanner } from '../bytes/scanner'
import { latin1, readAll } from '../bytes/source'
import { allocate, beyondLimit, damaged, LIMITS } from '../limits'

// The OpenFOAM user guide, "Basic input/output file format".

const HEAD_BYTES = 8192
const HEADER = /\bFoamFile\s*\{([^}]*)\}/

function headerValue(header: string, key: string): string {
  return (
    new RegExp(`(?:^|[\\s;])${key}\\s+("[^"]*"|[^;\\s]+)`).exec(header)?.[1].replaceAll('"', '') ??
    ''
  )
}

/** The `class` in a file's header; empty for a folder, or a file that has no header. */
export function foamClass(source: DataSource): string {
  if (source.list()) return ''
  const head = latin1(uncompressedHead(source.read(0, HEAD_BYTES)))
  return headerValue(HEADER.exec(head)?.[1] ?? '', 'class')
}

/** OpenFOAM takes `name.gz` for `name`. */
export function findFoamFile(folder: DataSource, name: string): DataSource | undefined {
  return folder.find(name) ?? folder.find(`${name}.gz`)
}

/** A cursor that starts after the header. */
export class FoamFile extends Scanner {
  readonly className: string
  private readonly isBinary: boolean
  private readonly encodings: Record<'label' | 'scalar', Encoding>

  constructor(bytes: Uint8Array) {
    super(bytes, '(){};')
    const found = HEADER.exec(latin1(bytes.subarray(0, HEAD_BYTES)))
    if (!found) throw damaged('It has no FoamFile header.')
    const arch = headerValue(found[1], 'arch')
    const little = !arch.includes('MSB')
    this.position = found.index + found[0].length
    this.className = headerValue(found[1], 'class')
    this.isBinary = headerValue(found[1], 'format') === 'binary'
    this.encodings = {
      label: { type: arch.includes('label=64') ? 'int64' : 'int32', little },
      scalar: { type: arch.includes('scalar=32') ? 'float32' : 'float64', little },
    }
  }

  override skipSpace(): void {
    for (super.skipSpace(); ; super.skipSpace()) {
      if (this.startsWith('//')) this.skipPast('\n')
      else if (this.startsWith('/*')) this.skipPast('*/')
      else return
    }
  }

  /** One value, with brackets round it if it is a vector or tensor. */
  value(out: Float64Array, start: number, components: number): void {
    const bracketed = components > 1 || this.peekBracket()
    if (bracketed) this.expect('(')
    for (let k = 0; k < components; k++) out[start + k] = this.number()
    if (bracketed) this.expect(')')
  }

  private peekBracket(): boolean {
    this.skipSpace()
    return this.startsWith('(')
  }

  /** One value for all of `count` items. */
  uniform(count: number, components: number): Float64Array {
    if (!(Number.isInteger(count) && count >= 0)) throw this.fault(`No list has ${count} items.`)
    if (count > LIMITS.uniformItems)
      throw beyondLimit(`A uniform list of ${count} items`, LIMITS.uniformItems)
    const value = new Float64Array(components)
    this.value(value, 0, components)
    return allocate(count * components).map((_, i) => value[i % components])
  }

  /** `N(a b ...)`, with bytes between the brackets in a binary file, or `N{a}` for equal items. */
  list(kind: 'label' | 'scalar', components = 1): Float64Array {
    const count = this.number()
    // An empty binary list has no brackets.
    if (count === 0 && !this.peekBracket()) return new Float64Array()
    const bracket = this.word()
    if (bracket === '{') {
      const values = this.uniform(count, components)
      this.expect('}')
      return values
    }
    if (bracket !== '(') throw this.unexpected(bracket, 'a list')
    this.claim(count, components)
    const encoding = this.encodings[kind]
    const values = this.isBinary
      ? decodeScalars(this.take(count * components * sizeOf(encoding.type)), encoding)
      : allocate(count * components)
    for (let i = 0; i < count && !this.isBinary; i++) this.value(values, i * components, components)
    this.expect(')')
    return values
  }
}

export function readFoamFile<T>(source: DataSource, work: (file: FoamFile) => T): T {
  return withinFile(source.path, () => work(new FoamFile(gunzipIfNeeded(readAll(source)))))
}
