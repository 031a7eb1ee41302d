import { type DataSource, decodeText, type FieldLayout, InputError } from '@subspan/core'
import { linkedFile } from '../bytes/linked'
import { excerpt, parseNumber } from '../bytes/number'
import { plainBytes } from '../bytes/plain'
import { readAll } from '../bytes/source'
import { damaged } from '../limits'

// The EnSight User Manual, "EnSight Gold Case File Format".

/** The files of the geometry or of a variable. */
export interface FileSeries {
  /** It may have a run of `*` for a number. */
  readonly pattern: string
  readonly timeSet?: TimeSet
  readonly fileSet?: FileSet
}

export interface TimeSet {
  readonly times: readonly number[]
  /** For the `*` in names; one for each time. */
  readonly numbers: readonly number[]
}

/** Files that each hold several steps. */
export type FileSet = readonly { readonly index?: number; readonly steps: number }[]

export interface Variable extends FileSeries {
  readonly name: string
  readonly location: FieldLayout['location']
  readonly components: number
}

export interface CaseFile {
  readonly geometry: FileSeries
  /** The step that has the elements, if the others may have coordinates alone. */
  readonly connectivityStep?: number
  readonly variables: readonly Variable[]
  /** What is not read: constants, complex variables and those of measured particles. */
  readonly others: readonly { readonly name: string; readonly type: string }[]
}

interface Statement {
  readonly section: string
  readonly key: string
  readonly words: string[]
}

const COMPONENTS = new Map(
  Object.entries({ scalar: 1, vector: 3, 'tensor symm': 6, 'tensor asym': 9 }),
)
const SECTION = /^(FORMAT|GEOMETRY|VARIABLE|TIME|FILE|MATERIAL|BLOCK_CONTINUATION|SCRIPTS|SERVERS)$/

function textOf(source: DataSource): string {
  return decodeText(readAll(plainBytes(source)))
}

function wordsOf(text: string): string[] {
  return (text.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'))
}

/** A line without a key continues the one before. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = []
  let section = ''
  for (const raw of text.replaceAll('\x1a', '').split(/[\r\n]+/)) {
    const line = raw.replace(/(^|\s)#.*/, '').trim()
    const colon = line.indexOf(':')
    if (SECTION.test(line.toUpperCase())) section = line.toUpperCase()
    else if (colon < 0) for (const word of wordsOf(line)) statements.at(-1)?.words.push(word)
    else {
      const key = wordsOf(line.slice(0, colon)).join(' ').toLowerCase()
      statements.push({ section, key, words: wordsOf(line.slice(colon + 1)) })
    }
  }
  return statements
}

function numberOf(word = ''): number {
  const value = parseNumber(word)
  if (value !== undefined && Number.isFinite(value)) return value
  throw damaged(`Expected a number in the case file, but found ${excerpt(word)}.`)
}

/** The statements of each set, by its number. Each set opens with `opening`. */
function setsOf(statements: readonly Statement[], opening: string): Map<number, Statement[]> {
  const sets = new Map<number, Statement[]>()
  let current: Statement[] | undefined
  for (const statement of statements) {
    if (statement.key === opening || !current) {
      current = []
      sets.set(statement.key === opening ? numberOf(statement.words[0]) : 1, current)
    }
    current.push(statement)
  }
  return sets
}

function timeSetOf(source: DataSource, statements: readonly Statement[]): TimeSet {
  const words = (key: string): string[] | undefined =>
    statements.find((statement) => statement.key === key)?.words
  function list(key: string): number[] | undefined {
    const [file] = words(`${key} file`) ?? []
    const listed = file ? textOf(linkedFile(source, file)).match(/[^\s,]+/g) : words(key)
    return listed?.map((word) => numberOf(word))
  }
  const count = numberOf(words('number of steps')?.[0])
  const times = list('time values')?.slice(0, count) ?? []
  const start = numberOf(words('filename start number')?.[0] ?? '0')
  const increment = numberOf(words('filename increment')?.[0] ?? '1')
  const numbers = list('filename numbers') ?? times.map((_, k) => start + k * increment)
  if (count > 0 && times.length === count && numbers.length >= count) return { times, numbers }
  throw damaged(`A time set of ${count} steps lists ${Math.min(times.length, numbers.length)}.`)
}

function fileSetOf(statements: readonly Statement[]): FileSet {
  return statements.flatMap(({ key, words }, k) => {
    if (key !== 'number of steps') return []
    const before = statements[k - 1]
    const index = before?.key === 'filename index' ? numberOf(before.words[0]) : undefined
    return [{ index, steps: numberOf(words[0]) }]
  })
}

function checkType(statements: readonly Statement[]): void {
  const type = statements.find(({ key }) => key === 'type')?.words.join(' ') ?? ''
  if (/^master_server/i.test(type)) {
    throw new InputError('This is an EnSight server-of-servers file (.sos), which is not read.', {
      fix: 'Name one of the .case files that it lists, or save it from ParaView as .vtm.',
    })
  }
  if (!/^ensight gold/i.test(type)) {
    throw new InputError('This is an EnSight 6 case; only EnSight Gold is read.', {
      fix: 'Export it as EnSight Gold, or save it from ParaView as .vtm.',
    })
  }
}

interface Sets {
  readonly time: ReadonlyMap<number, TimeSet>
  readonly file: ReadonlyMap<number, FileSet>
}

/** @param numbers - Of the time set and the file set, as far as they are given. */
function seriesOf(pattern: string, numbers: readonly string[], sets: Sets): FileSeries {
  const [time, file] = numbers.map((word) => numberOf(word))
  const [firstTimeSet] = sets.time.values()
  const isNumbered = pattern.includes('*')
  const timeSet = time === undefined && isNumbered ? firstTimeSet : sets.time.get(time)
  const fileSet = sets.file.get(file)
  // Some writers name time set 1 in a steady case, which has none.
  if (!timeSet && (isNumbered || (time !== undefined && sets.time.size > 0)))
    throw damaged(`The case lacks the time set of "${pattern}".`)
  if (!fileSet && file !== undefined) throw damaged(`The case lacks the file set of "${pattern}".`)
  return { pattern, timeSet, fileSet }
}

/** The leading numbers of sets, which must leave `rest` words. */
function setNumbers(words: readonly string[], rest: number): string[] {
  const leading = words.slice(0, Math.max(0, Math.min(2, words.length - rest)))
  const end = leading.findIndex((word) => !/^\d+$/.test(word))
  return end < 0 ? leading : leading.slice(0, end)
}

export function readCaseFile(source: DataSource): CaseFile {
  const statements = statementsOf(textOf(source))
  checkType(statements)
  const within = (name: string): Statement[] => statements.filter(({ section }) => section === name)
  const timeSets = [...setsOf(within('TIME'), 'time set')]
  const sets: Sets = {
    time: new Map(timeSets.map(([id, own]) => [id, timeSetOf(source, own)])),
    file: new Map([...setsOf(within('FILE'), 'file set')].map(([id, own]) => [id, fileSetOf(own)])),
  }

  const model = within('GEOMETRY').find(({ key }) => key === 'model')?.words
  if (!model) throw damaged('The case names no geometry.')
  const flag = model.indexOf('change_coords_only')
  const words = flag < 0 ? model : model.slice(0, flag)
  const numbers = setNumbers(words, 1)
  const geometry = seriesOf(words.slice(numbers.length).join(' '), numbers, sets)
  const connectivityStep = flag < 0 ? undefined : numberOf(model[flag + 1] ?? '0')

  const variables: Variable[] = []
  const others: CaseFile['others'][number][] = []
  for (const { key, words } of within('VARIABLE')) {
    const numbers = setNumbers(words, 2)
    const [name = '', ...file] = words.slice(numbers.length)
    const [, kind, place] = /^(.*) per (node|element)$/.exec(key) ?? []
    const components = COMPONENTS.get(kind)
    const location = place === 'node' ? 'point' : 'cell'
    if (!components) others.push({ name, type: key })
    else variables.push({ name, location, components, ...seriesOf(file.join(' '), numbers, sets) })
  }
  return { geometry, connectivityStep, variables, others }
}
