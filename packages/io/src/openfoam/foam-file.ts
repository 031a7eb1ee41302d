import { decodeScalars, type Encoding, sizeOf } from '../bytes/scalars'
import { Scanner } from '../bytes/scanner'
import { allocate, beyondLimit, LIMITS } from '../limits'
import type { FoamHeader } from './header'

const [LINE_FEED, RETURN, SLASH, STAR] = [...'\n\r/*'].map((mark) => mark.charCodeAt(0))
const LARGEST_LABEL = 2 ** 31 - 1

/** `count` copies of one value. */
export function repeat(value: Float64Array, count: number): Float64Array {
  if (count > LIMITS.uniformItems)
    throw beyondLimit(`A uniform list of ${count} items`, LIMITS.uniformItems)
  const values = allocate(count * value.length)
  if (count > 0) values.set(value)
  for (let done = value.length; done < values.length; done *= 2) values.copyWithin(done, 0, done)
  return values
}

/** A cursor over the lists of a file, which starts after its header. */
export class FoamFile extends Scanner {
  constructor(
    bytes: Uint8Array,
    readonly header: FoamHeader,
    start = 0,
  ) {
    super(bytes, '(){};')
    this.position = Math.max(this.position, start)
  }

  override skipSpace(): void {
    for (super.skipSpace(); this.bytes[this.position] === SLASH; super.skipSpace()) {
      const next = this.bytes[this.position + 1]
      if (next === SLASH) this.skipLine()
      else if (next === STAR) this.skipPast('*/')
      else return
    }
  }

  /** Files that several editors have touched mix their line ends. */
  override skipLine(): void {
    const { bytes } = this
    while (this.remaining > 0 && ![LINE_FEED, RETURN].includes(bytes[this.position]))
      this.position++
  }

  comes(text: string): boolean {
    this.skipSpace()
    return this.startsWith(text)
  }

  /** One value, with brackets round it if it is a vector or tensor. */
  private value(out: Float64Array, start: number, components: number): void {
    const bracketed = components > 1 || this.comes('(')
    if (bracketed) this.expect('(')
    for (let k = 0; k < components; k++) out[start + k] = this.number()
    if (bracketed) this.expect(')')
  }

  count(): number {
    const count = this.number()
    if (Number.isInteger(count) && count >= 0) return count
    throw this.fault(`No list has ${count} items.`)
  }

  /** `N(a b ...)`, with bytes between the brackets in a binary file, or `N{a}` for equal items. */
  list(components = 1, encoding: Encoding = this.header.scalar): Float64Array {
    const count = this.count()
    if (this.comes('{')) return this.uniformList(count, components)
    // An empty binary list has no brackets.
    if (count === 0 && !this.comes('(')) return new Float64Array()
    this.expect('(')
    this.claim(count, components)
    const { isBinary } = this.header
    const values = isBinary
      ? decodeScalars(this.take(count * components * sizeOf(encoding.type)), encoding)
      : allocate(count * components)
    for (let i = 0; i < count && !isBinary; i++) this.value(values, i * components, components)
    this.expect(')')
    return values
  }

  private uniformList(count: number, components: number): Float64Array {
    const value = new Float64Array(components)
    this.expect('{')
    this.value(value, 0, components)
    this.expect('}')
    return repeat(value, count)
  }

  /** `number` as the index of a point, face or cell. */
  label(number = this.number()): number {
    if ((number | 0) === number) return number
    if (Number.isInteger(number)) throw beyondLimit(`The index ${number}`, LARGEST_LABEL)
    throw this.fault(`Expected an index, but found ${number}.`)
  }

  /** A list of indices. */
  labels(): Int32Array {
    const { position, header } = this
    const count = this.count()
    if (
      header.isBinary &&
      header.label.type === 'int32' &&
      header.label.little &&
      this.comes('(')
    ) {
      this.expect('(')
      const bytes = this.take(4 * count)
      this.expect(')')
      return new Int32Array(new Uint8Array(bytes).buffer)
    }
    this.position = position
    const numbers = this.list(1, header.label)
    const labels = new Int32Array(numbers.length)
    for (let i = 0; i < labels.length; i++) labels[i] = this.label(numbers[i])
    return labels
  }
}
