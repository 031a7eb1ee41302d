import { type DataSource, withinFile } from '@subspan/core'
import { excerpt } from '../bytes/number'
import { decodeScalars } from '../bytes/scalars'
import { Scanner } from '../bytes/scanner'
import { type Bytes, bufferOf, readAll, readExactly, viewOf } from '../bytes/source'
import { readNumbers, skipWords } from '../bytes/words'
import { damaged, elementCount } from '../limits'

export type NumberType = 'int32' | 'float32'

/** Numbers that are read on request. */
export type Deferred = () => Float64Array

/** The lines and numbers of one step of a geometry or variable, in text or in binary. */
export interface Records {
  /** The next line, which may be blank. */
  line(): string
  /** The next line that is not blank, in lower case; empty at the end of the step. */
  keyword(): string
  /** Passes `count` numbers. */
  defer(type: NumberType, count: number): Deferred
  /** Passes the six bounds of the model. */
  skipExtents(): void
}

export interface Step {
  readonly source: DataSource
  readonly bytes: Bytes
  readonly isBinary: boolean
}

export const LINE_BYTES = 80

export function integer(records: Records): number {
  return records.defer('int32', 1)()[0]
}

export function countOf(records: Records): number {
  return elementCount([integer(records)])
}

export function unexpected(found: string, wanted: string): Error {
  return damaged(`Expected ${wanted}, but ${found ? `found ${excerpt(found)}` : 'the data ends'}.`)
}

function asKeyword(line: string): string {
  const keyword = line.toLowerCase().replace(/\s+/g, ' ')
  return keyword.startsWith('end time step') ? '' : keyword
}

/** It stands apart so that what it returns holds the place of the numbers, and not the text. */
function deferred(
  { source, bytes }: Step,
  start: number,
  length: number,
  decode: (bytes: Uint8Array) => Float64Array,
): Deferred {
  return () => withinFile(source.path, () => decode(readExactly(bytes, start, length)))
}

class TextRecords implements Records {
  private readonly text: Scanner

  constructor(private readonly step: Step) {
    this.text = new Scanner(readAll(step.bytes))
  }

  line(): string {
    return this.text.line()
  }

  keyword(): string {
    this.text.skipSpace()
    return asKeyword(this.line())
  }

  defer(_: NumberType, count: number): Deferred {
    const { text } = this
    const start = text.position
    skipWords(text, count)
    const numbers = deferred(this.step, start, text.position - start, readNumbers)
    const { position } = text
    // A name may follow on the next line. More numbers may follow on this one.
    if (count > 0 && text.line() !== '') text.position = position
    return numbers
  }

  /** Their columns have a fixed width, so two numbers may touch. */
  skipExtents(): void {
    while (/^[-+.\d]/.test(this.text.peek())) this.text.word()
  }
}

class BinaryRecords implements Records {
  private position = 0
  private little?: boolean

  constructor(private readonly step: Step) {}

  line(): string {
    const bytes = readExactly(this.step.bytes, this.position, LINE_BYTES)
    this.position += LINE_BYTES
    return bufferOf(bytes).toString().split('\0')[0].trim()
  }

  keyword(): string {
    while (this.position < this.step.bytes.size) {
      const line = this.line()
      if (line) return asKeyword(line)
    }
    return ''
  }

  defer(type: NumberType, count: number): Deferred {
    const { step, position } = this
    this.position += 4 * count
    if (this.position > step.bytes.size)
      throw damaged(`${count} numbers are expected at byte ${position} of ${step.bytes.size}.`)
    if (type === 'int32' && this.little === undefined) {
      // The first integer is the number of a part, which is small in the right byte order.
      const view = viewOf(readExactly(step.bytes, position, 4))
      this.little = view.getUint32(0, true) <= view.getUint32(0, false)
    }
    const encoding = { type, little: this.little ?? true }
    return deferred(step, position, 4 * count, (bytes) => decodeScalars(bytes, encoding))
  }

  skipExtents(): void {
    this.defer('float32', 6)
  }
}

export function recordsOf(step: Step): Records {
  return step.isBinary ? new BinaryRecords(step) : new TextRecords(step)
}
