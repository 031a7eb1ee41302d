import type { InputError } from '@subspan/core'
import { damaged } from '../limits'
import { excerpt, parseNumber } from './number'
import { type Encoding, scalarAt, sizeOf } from './scalars'
import { bufferOf, viewOf } from './source'

const SPACE = 0x20
/** No number or keyword is longer, and a binary file could otherwise be one huge word. */
const LONGEST_WORD = 4096

const PLUS = 0x2b
const MINUS = 0x2d
const DOT = 0x2e
const ZERO = 0x30
const LOWER_E = 0x65
/** Those that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9
}

/** The first line decides, since binary data further on may hold either byte. */
function lineEndOf(bytes: Buffer): string {
  return /^[^\r\n]*\r+[^\r\n]/.test(bytes.toString('latin1', 0, LONGEST_WORD)) ? '\r' : '\n'
}

/** A cursor over a file of words, which may have binary numbers between them. */
export class Scanner {
  position = 0
  readonly bytes: Buffer
  private readonly view: DataView
  private readonly lineEnd: string
  private readonly isMark = new Uint8Array(256)

  /** @param marks - Characters that are words of their own, such as brackets. */
  constructor(bytes: Uint8Array, marks = '') {
    this.bytes = bufferOf(bytes)
    this.view = viewOf(bytes)
    this.lineEnd = lineEndOf(this.bytes)
    for (const mark of marks) this.isMark[mark.charCodeAt(0)] = 1
    if (this.startsWith('\xef\xbb\xbf')) this.position = 3
  }

  get remaining(): number {
    return this.bytes.length - this.position
  }

  startsWith(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      if (this.bytes[this.position + i] !== text.charCodeAt(i)) return false
    }
    return true
  }

  /** Passes what lies between words. */
  skipSpace(): void {
    while (this.bytes[this.position] <= SPACE) this.position++
  }

  /** Moves past the next occurrence of `text`, or to the end. */
  skipPast(text: string): boolean {
    const found = this.bytes.indexOf(text, this.position, 'latin1')
    this.position = found < 0 ? this.bytes.length : found + text.length
    return found >= 0
  }

  skipLine(): void {
    this.skipPast(this.lineEnd)
  }

  /** The next word; empty at the end of the file. */
  word(): string {
    this.skipSpace()
    const { bytes, isMark, position: start } = this
    const last = Math.min(bytes.length, start + LONGEST_WORD)
    let end = start
    if (isMark[bytes[end]]) end++
    else while (end < last && bytes[end] > SPACE && !isMark[bytes[end]]) end++
    this.position = end
    return bytes.toString('latin1', start, end)
  }

  peek(): string {
    const { position } = this
    const word = this.word()
    this.position = position
    return word
  }

  /** The rest of this line, trimmed. */
  line(): string {
    const start = this.position
    this.skipLine()
    return this.bytes.toString('utf8', start, Math.min(this.position, start + LONGEST_WORD)).trim()
  }

  expect(wanted: string): void {
    this.skipSpace()
    const next = this.bytes[this.position]
    if (wanted.length === 1 && next === wanted.charCodeAt(0) && this.isMark[next]) {
      this.position++
      return
    }
    const word = this.word()
    if (word !== wanted) throw this.unexpected(word, `"${wanted}"`)
  }

  /**
   * Reads a plain decimal without making a string; NaN, without moving, for anything else. Digits
   * below 2^53 and a power of ten up to 22 are exact, so their product or quotient is rounded
   * rightly (Clinger, "How to read floating point numbers accurately", 1990).
   */
  private shortDecimal(): number {
    const { bytes } = this
    let at = this.position
    const sign = bytes[at] === MINUS ? -1 : 1
    if (sign < 0) at++
    if (!isDigit(bytes[at])) return Number.NaN
    let digits = 0
    let power = 0
    while (isDigit(bytes[at])) digits = 10 * digits + (bytes[at++] - ZERO)
    if (bytes[at] === DOT) {
      for (at++; isDigit(bytes[at]); power--) digits = 10 * digits + (bytes[at++] - ZERO)
    }
    if ((bytes[at] | 0x20) === LOWER_E) {
      const direction = bytes[++at] === MINUS ? -1 : 1
      if (direction < 0 || bytes[at] === PLUS) at++
      if (!isDigit(bytes[at])) return Number.NaN
      let exponent = 0
      while (isDigit(bytes[at])) exponent = 10 * exponent + (bytes[at++] - ZERO)
      power += direction * exponent
    }
    const goesOn = bytes[at] > SPACE && !this.isMark[bytes[at]]
    if (goesOn || digits > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) return Number.NaN
    this.position = at
    return sign * (power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power])
  }

  number(): number {
    this.skipSpace()
    const short = this.shortDecimal()
    if (!Number.isNaN(short)) return short
    const word = this.word()
    const value = parseNumber(word)
    if (value === undefined) throw this.unexpected(word, 'a number')
    return value
  }

  binary(encoding: Encoding): number {
    const value = scalarAt(this.view, this.position, encoding)
    this.position += sizeOf(encoding.type)
    return value
  }

  take(length: number): Uint8Array {
    this.position += this.claim(length)
    return this.bytes.subarray(this.position - length, this.position)
  }

  /** Returns `count` if what is left could hold that many items of at least this size. */
  claim(count: number, bytesEach = 1): number {
    if (Number.isInteger(count) && count >= 0 && count * bytesEach <= this.remaining) return count
    throw this.fault(`${count} items are announced, and ${this.remaining} bytes are left.`)
  }

  unexpected(word: string, wanted: string): InputError {
    return this.fault(
      `Expected ${wanted}, but ${word ? `found ${excerpt(word)}` : 'the data ends'}.`,
    )
  }

  /** An error at the present line. */
  fault(problem: string): InputError {
    const lineEnd = this.lineEnd.charCodeAt(0)
    let line = 1
    for (let i = 0; i < this.position; i++) if (this.bytes[i] === lineEnd) line++
    return damaged(problem, line)
  }
}
