import { type DataSource, withinFile } from '@subspan/core'
import { findLinked, linkedFile } from '../bytes/linked'
import { plainBytes } from '../bytes/plain'
import { type Bytes, bufferOf, latin1, readExactly, section, viewOf } from '../bytes/source'
import { damaged } from '../limits'
import type { FileSeries } from './case-file'
import { LINE_BYTES, type Records, recordsOf } from './records'

export type Storage = 'ascii' | 'c' | 'fortran'

const BEGIN = 'BEGIN TIME STEP'
const CHUNK = 2 ** 22

/** The first line of the geometry says how all the files are stored. */
export function storageOf(geometry: DataSource): Storage {
  const head = latin1(plainBytes(geometry).read(0, LINE_BYTES))
  if (/^(P\0\0\0|\0\0\0P)\s*(Fortran|C) Binary/i.test(head)) return 'fortran'
  return /^\s*(C|Fortran) Binary/i.test(head) ? 'c' : 'ascii'
}

/** The content of a Fortran file, without the length that comes before and after each record. */
function withoutMarkers(file: Bytes): Bytes {
  const little = file.read(0, 1)[0] === LINE_BYTES
  /** Where each record ends in the content. */
  const ends: number[] = []
  for (let at = 0; at < file.size; ) {
    // A negative length marks a record that goes on in the next.
    const length = Math.abs(viewOf(readExactly(file, at, 4)).getInt32(0, little))
    at += length + 8
    if (at > file.size) throw damaged(`A Fortran record of ${length} bytes is cut short.`)
    ends.push((ends.at(-1) ?? 0) + length)
  }
  const size = ends.at(-1) ?? 0

  function recordAt(offset: number): number {
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (ends[middle] > offset) high = middle
      else low = middle + 1
    }
    return low
  }

  function read(offset: number, length: number): Uint8Array {
    const out = new Uint8Array(Math.max(0, Math.min(length, size - offset)))
    for (let done = 0, record = recordAt(offset); done < out.length; record++) {
      const count = Math.min(out.length - done, ends[record] - offset - done)
      out.set(file.read(offset + done + 8 * record + 4, count), done)
      done += count
    }
    return out
  }
  return { size, read }
}

/** The steps of a file that may hold several, each from its `BEGIN TIME STEP`. */
function splitSteps(bytes: Bytes): Bytes[] {
  const starts: number[] = []
  if (!bufferOf(bytes.read(0, 2 * LINE_BYTES)).includes(BEGIN)) return []
  for (let offset = 0; offset < bytes.size; offset += CHUNK) {
    const chunk = bufferOf(bytes.read(offset, CHUNK + BEGIN.length - 1))
    for (let at = chunk.indexOf(BEGIN); at >= 0; at = chunk.indexOf(BEGIN, at + 1))
      starts.push(offset + at)
  }
  return starts.map((start, k) => section(bytes, start, (starts[k + 1] ?? bytes.size) - start))
}

function numbered(pattern: string, number?: number): string {
  if (number === undefined) return pattern
  return pattern.replace(/\*+/g, (stars) => String(number).padStart(stars.length, '0'))
}

/** The file that holds a step, and which of that file's steps it is. */
export function locate(series: FileSeries, step: number): { path: string; within: number } {
  const { pattern, timeSet, fileSet } = series
  if (!fileSet) {
    const within = pattern.includes('*') ? 0 : step
    return { path: numbered(pattern, timeSet?.numbers[step]), within }
  }
  let within = step
  for (const { index, steps } of fileSet) {
    if (within < steps) return { path: numbered(pattern, index), within }
    within -= steps
  }
  throw damaged(`The file set of "${pattern}" has fewer steps than its time set.`)
}

/** The steps of the geometry or of a variable. It keeps the last that was parsed. */
export class StepReader<T> {
  private file?: { path: string; source: DataSource; whole: Bytes; steps: Bytes[] }
  private held?: { key: string; value: T }

  constructor(
    private readonly caseFile: DataSource,
    private readonly series: FileSeries,
    private readonly storage: Storage,
  ) {}

  exists(step: number): boolean {
    return findLinked(this.caseFile, locate(this.series, step).path) !== undefined
  }

  /** Equal for steps with the same content. */
  keyOf(step: number): string {
    const { path, within } = locate(this.series, step)
    const { source, steps } = this.open(path)
    return `${source.path} ${steps.length > 0 ? within : 0}`
  }

  /** @param variant - What else `parse` depends on. */
  read(step: number, parse: (records: Records) => T, variant = ''): T {
    const key = `${this.keyOf(step)} ${variant}`
    if (this.held?.key === key) return this.held.value
    const { path, within } = locate(this.series, step)
    const { source, whole, steps } = this.open(path)
    const value = withinFile(source.path, () => {
      const bytes = steps.length > 0 ? steps[within] : whole
      if (!bytes) throw damaged(`It holds ${steps.length} steps, and not step ${within + 1}.`)
      const records = recordsOf({ source, bytes, isBinary: this.storage !== 'ascii' })
      if (steps.length > 0) records.line()
      return parse(records)
    })
    this.held = { key, value }
    return value
  }

  private open(path: string): { source: DataSource; whole: Bytes; steps: Bytes[] } {
    if (this.file?.path === path) return this.file
    const source = linkedFile(this.caseFile, path)
    this.file = withinFile(source.path, () => {
      const stored = this.storage === 'ascii' ? plainBytes(source) : source
      const whole = this.storage === 'fortran' ? withoutMarkers(stored) : stored
      return { path, source, whole, steps: splitSteps(whole) }
    })
    return this.file
  }
}
