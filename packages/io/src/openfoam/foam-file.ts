import { decodeScalars, type Encoding, sizeOf } from '../bytes/scalars'
import { Scanner } from '../bytes/scanner'
import { allocate, beyondLimit, LIMITS } from '../limits'
import type { FoamHeader } from './header'

const LINE_FEED = 0x0a
const RETURN = 0x0d
const SPACE = 0x20
const OPEN = 0x28
const CLOSE = 0x29
const STAR = 0x2a
const SLASH = 0x2f
const ZERO = 0x30
const NINE = 0x39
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
    this.skipSpace()
    const bracketed = components > 1 || this.bytes[this.position] === OPEN
    if (bracketed) this.pass(OPEN)
    for (let k = 0; k < components; k++) out[start + k] = this.number()
    if (bracketed) this.pass(CLOSE)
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

  private asLabel(number: number): number {
    if ((number | 0) === number) return number
    if (Number.isInteger(number)) throw beyondLimit(`The index ${number}`, LARGEST_LABEL)
    throw this.fault(`Expected an index, but found ${number}.`)
  }

  /** An index. They are most of an ASCII mesh, so up to nine plain digits are read in place. */
  label(): number {
    const { bytes } = this
    let at = this.position
    while (bytes[at] <= SPACE) at++
    const first = at
    let label = 0
    let byte = bytes[at]
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) label = (10 * label + byte - ZERO) | 0
    if (at === first || at > first + 9 || (byte > SPACE && byte !== OPEN && byte !== CLOSE))
      return this.asLabel(this.number())
    this.position = at
    return label
  }

  /** Reads `(a b ...)` into `out`, from `start` up to `end`. */
  readLabels(out: Int32Array, start: number, end: number): void {
    this.pass(OPEN)
    for (let k = start; k < end; k++) out[k] = this.label()
    this.pass(CLOSE)
  }

  private pass(bracket: number): void {
    if (this.bytes[this.position] === bracket) this.position++
    else this.expect(String.fromCharCode(bracket))
  }

  /** A list of indices. */
  labels(): Int32Array {
    const { position, header } = this
    const count = this.count()
    if (!header.isBinary && this.comes('(')) {
      const labels = new Int32Array(this.claim(count))
      this.readLabels(labels, 0, count)
      return labels
    }
    this.position = position
    const numbers = this.list(1, header.label)
    const labels = new Int32Array(numbers.length)
    for (let i = 0; i < labels.length; i++) labels[i] = this.asLabel(numbers[i])
    return labels
  }
}
