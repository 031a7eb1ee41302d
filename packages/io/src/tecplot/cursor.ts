import type { InputError } from '@subspan/core'
import { excerpt } from '../bytes/number'
import { allocate, damaged, LIMITS } from '../limits'
import { plainNumber } from '../table/cells'

const [SPACE, HASH, COMMA] = [' ', '#', ','].map((character) => character.charCodeAt(0))
const REST_OF_LINE = /[^\r\n]*/y
const WORD = /[^\s,="()]+/y
const QUOTED = /"((?:[^"\\\r\n]|\\.)*)"|"([^"\r\n]*)"|'([^'\r\n]*)'/y
const BRACKETED = /\(([^()]*)\)/y
const KEY = /([A-Za-z][\w.]*)\s*=/y

/** A position in the text of a Tecplot file, where commas and line ends count as spaces. */
export class Cursor {
  private position = 0
  /** What is left of `n*value`, which may run on into the next variable. */
  private repeat = { left: 0, value: 0 }
  /** How many more values may be announced. A few characters can repeat a value without bound. */
  private allowance: number

  constructor(private readonly text: string) {
    this.allowance = text.length + LIMITS.uniformItems
  }

  /** Passes spaces and comments. */
  private skip(): void {
    for (;;) {
      const code = this.text.charCodeAt(this.position)
      if (code === HASH) this.match(REST_OF_LINE)
      else if (code <= SPACE || code === COMMA || code === 0xa0) this.position++
      else return
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position
    const match = pattern.exec(this.text)
    if (match) this.position = pattern.lastIndex
    return match
  }

  /** Takes what a sticky pattern matches next, if it does. */
  take(pattern: RegExp): RegExpExecArray | null {
    this.skip()
    return this.match(pattern)
  }

  sees(pattern: RegExp): boolean {
    this.skip()
    pattern.lastIndex = this.position
    return pattern.test(this.text)
  }

  get atEnd(): boolean {
    this.skip()
    return this.position >= this.text.length
  }

  /** The KEY of a `KEY =` that comes next, in capitals. */
  key(): string | undefined {
    return this.take(KEY)?.[1].toUpperCase()
  }

  /** A word, or what stands in quotes or brackets. */
  value(): string {
    const quoted = this.take(QUOTED)
    if (quoted) return (quoted[1] ?? quoted[2] ?? quoted[3]).replaceAll('\\"', '"')
    const value = this.take(BRACKETED)?.[1] ?? this.take(WORD)?.[0]
    if (value === undefined) throw this.unexpected('a value')
    return value
  }

  number(): number {
    if (this.repeat.left > 0) {
      this.repeat.left--
      return this.repeat.value
    }
    this.skip()
    const { text, position: start } = this
    let end = start
    for (let code = text.charCodeAt(end); code > SPACE && code !== COMMA && code !== 0xa0; )
      code = text.charCodeAt(++end)
    const word = text.slice(start, end)
    const value = plainNumber(word) ?? this.startRepeat(word)
    this.position = end
    return value
  }

  private startRepeat(word: string): number {
    const [, count, repeated = ''] = /^([1-9]\d*)\*(.+)$/.exec(word) ?? []
    const value = plainNumber(repeated)
    if (value === undefined) throw this.unexpected('a number')
    this.repeat = { left: Number(count) - 1, value }
    return value
  }

  get isRepeating(): boolean {
    return this.repeat.left > 0
  }

  /** Counts values that a zone announces and the file need not hold. */
  spend(count: number): void {
    this.allowance -= count
    if (this.allowance < 0)
      throw this.fault(`${count} values are announced, far more than it holds.`)
  }

  /** Room for values that are yet to be read, if the rest of the file could hold them. */
  claim(count: number): Float64Array {
    const left = this.text.length - this.position
    if (2 * count - 1 > left && !this.isRepeating && !this.text.includes('*', this.position))
      throw this.fault(`${count} values are announced, and ${left} characters are left.`)
    this.spend(count)
    return allocate(count)
  }

  numbers(count: number): Float64Array {
    const values = this.claim(count)
    for (let i = 0; i < count; i++) values[i] = this.number()
    return values
  }

  /** The numbers up to the next record. */
  remainingNumbers(startsNumber: RegExp): number[] {
    const values: number[] = []
    while (this.isRepeating || this.sees(startsNumber)) {
      this.spend(1)
      values.push(this.number())
    }
    return values
  }

  /** The next line that is no comment, without taking it. */
  peekLine(): string {
    this.skip()
    REST_OF_LINE.lastIndex = this.position
    return REST_OF_LINE.exec(this.text)?.[0] ?? ''
  }

  get line(): number {
    return this.text.slice(0, this.position).split(/\r\n|\r|\n/).length
  }

  unexpected(wanted: string): InputError {
    const [found] = this.peekLine().split(/[\s,]/, 1)
    return this.fault(
      `Expected ${wanted}, but ${found ? `found ${excerpt(found)}` : 'the Tecplot data ends'}.`,
    )
  }

  fault(problem: string): InputError {
    return damaged(problem, this.line)
  }
}
