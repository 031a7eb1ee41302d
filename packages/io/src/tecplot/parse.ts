import { InputError } from '@subspan/core'
import { beyondLimit, LIMITS } from '../limits'
import { Cursor } from './cursor'
import { readZoneHeader, type ZoneHeader } from './zone-header'

export interface Zone {
  readonly header: ZoneHeader
  /** For each variable; undefined if it is passive. */
  readonly values: readonly (Float64Array | undefined)[]
  /** Counted from 0. */
  readonly connectivity?: Int32Array
}

export interface TecplotData {
  readonly variables: readonly string[]
  readonly zones: readonly Zone[]
}

const RECORDS = 'ZONE|TEXT|GEOMETRY|CUSTOMLABELS|DATASETAUXDATA|VARAUXDATA'
const RECORD = new RegExp(`(${RECORDS})(?![\\w-]|\\s*=)|(TITLE|VARIABLES|FILETYPE)\\s*=`, 'iy')
const NUMBER = /[+-]?(\.?\d|nan\b|inf(inity)?\b)/iy
const QUOTE = /["']/y
const BARE_NAME = /[^\s,"]+( ?[[(][^\r\n,"[\]()]*[\])])?/y

function readNames(cursor: Cursor): string[] {
  const names: string[] = []
  while (!cursor.atEnd && !cursor.sees(RECORD) && !cursor.sees(NUMBER)) {
    const bare = cursor.sees(QUOTE) ? undefined : cursor.take(BARE_NAME)?.[0]
    names.push((bare ?? cursor.value()).trim())
  }
  // SU2 continues the line with a backslash.
  return names.filter((name) => name !== '\\')
}

/** Text, geometry and auxiliary data are of no use here. */
function skipRecord(cursor: Cursor): void {
  while (!cursor.atEnd && !cursor.sees(RECORD)) {
    cursor.key()
    cursor.value()
  }
}

/** A title may lack its quotes. */
function skipTitle(cursor: Cursor): void {
  if (cursor.sees(QUOTE)) cursor.value()
  else if (!cursor.sees(RECORD)) cursor.take(/[^\r\n]*/y)
}

function rowLength(cursor: Cursor): number {
  return cursor
    .peekLine()
    .split(/[\s,]+/)
    .filter(Boolean).length
}

/** `rows` holds the values of one point after another. */
function splitRows(rows: ArrayLike<number>, width: number): Float64Array[] {
  const columns = Array.from({ length: width }, () => new Float64Array(rows.length / width))
  for (const [k, column] of columns.entries())
    for (let i = 0; i < column.length; i++) column[i] = rows[k + width * i]
  return columns
}

/**
 * Tecplot's default packing has changed from points to blocks. Programs that leave it out nearly
 * always write a line for each point, which shows.
 */
function isByPoint(cursor: Cursor, { packing, centred }: ZoneHeader, width: number): boolean {
  return packing ? packing === 'point' : centred.size === 0 && rowLength(cursor) === width
}

function readStored(cursor: Cursor, header: ZoneHeader, stored: readonly number[]): Float64Array[] {
  const { counts, centred, sizes, element } = header
  const width = stored.length
  if (width === 0) return []
  if (!sizes && !element) {
    const rows = cursor.remainingNumbers(NUMBER)
    if (rows.length % width > 0) throw cursor.unexpected(`${width} values for each point`)
    return splitRows(rows, width)
  }
  if (!isByPoint(cursor, header, width))
    return stored.map((k) => cursor.numbers(centred.has(k) ? counts.cell : counts.point))
  if (stored.some((k) => centred.has(k)))
    throw cursor.fault('Values at the centres of cells need DATAPACKING=BLOCK.')
  return splitRows(cursor.numbers(width * counts.point), width)
}

function readConnectivity(
  cursor: Cursor,
  { element, counts, connectivityFrom }: ZoneHeader,
  earlier: readonly Zone[],
): Int32Array | undefined {
  if (!element) return undefined
  const size = element.corners * counts.cell
  if (connectivityFrom !== undefined) {
    const other = earlier[connectivityFrom]
    if (other?.connectivity?.length === size && other.header.counts.point === counts.point)
      return other.connectivity
    throw cursor.fault(
      `The zone shares the cells of zone ${connectivityFrom + 1}, which do not fit.`,
    )
  }
  const nodes = cursor.numbers(size)
  const bad = nodes.find((node) => !(Number.isInteger(node) && node >= 1 && node <= counts.point))
  if (bad !== undefined) throw cursor.fault(`A cell has the node ${bad}, of 1 to ${counts.point}.`)
  return new Int32Array(size).map((_, i) => nodes[i] - 1)
}

function sharedValues(
  cursor: Cursor,
  header: ZoneHeader,
  k: number,
  earlier: readonly Zone[],
): { values?: Float64Array; isCentred: boolean } {
  const from = header.shared.get(k) ?? -1
  const other = earlier[from]
  const isCentred = other?.header.centred.has(k)
  const location = isCentred ? 'cell' : 'point'
  if (other?.header.counts[location] !== header.counts[location])
    throw cursor.fault(
      `The zone shares variable ${k + 1} with zone ${from + 1}, which does not fit.`,
    )
  return { values: other.values[k], isCentred }
}

function readZone(
  cursor: Cursor,
  given: ZoneHeader,
  count: number,
  earlier: readonly Zone[],
  isSolution: boolean,
): Zone {
  const all = [...Array(count).keys()]
  const stored = all.filter((k) => !given.passive.has(k) && !given.shared.has(k))
  const arrays = readStored(cursor, given, stored)
  const point = arrays[0]?.length ?? 0
  const implied = { sizes: [point, 1, 1], counts: { point, cell: Math.max(point - 1, 1) } }
  const centred = new Set(given.centred)
  const header = { ...given, ...(!given.sizes && !given.element && implied), centred }
  const values: (Float64Array | undefined)[] = all.map(() => undefined)
  for (const [position, k] of stored.entries()) values[k] = arrays[position]
  for (const k of given.shared.keys()) {
    const shared = sharedValues(cursor, header, k, earlier)
    values[k] = shared.values
    if (shared.isCentred) centred.add(k)
  }
  // Passive variables are zeros that the file does not hold.
  cursor.spend(given.passive.size * Math.max(header.counts.point, header.counts.cell))
  const connectivity = isSolution ? undefined : readConnectivity(cursor, header, earlier)
  if (header.hasFaceNeighbours) cursor.remainingNumbers(NUMBER)
  if (cursor.isRepeating || cursor.sees(NUMBER)) {
    throw new InputError(`Zone ${earlier.length + 1} holds more numbers than it announces.`, {
      line: cursor.line,
      fix: 'Check its size and the list of VARIABLES, and start each zone with a ZONE line.',
    })
  }
  return { header, values, connectivity }
}

export function parseTecplot(text: string): TecplotData {
  const cursor = new Cursor(text)
  const zones: Zone[] = []
  let variables: string[] = []
  let isSolution = false

  function countVariables(): number {
    if (variables.length === 0)
      variables = Array.from({ length: rowLength(cursor) }, (_, k) => `V${k + 1}`)
    return variables.length
  }

  while (!cursor.atEnd) {
    const record = cursor.take(RECORD)
    // A list of values with no ZONE line before it is one zone.
    const isBare = !record && zones.length === 0 && cursor.sees(NUMBER)
    if (!record && !isBare) throw cursor.unexpected('a Tecplot record, such as ZONE')
    const keyword = (record?.[1] ?? record?.[2] ?? 'ZONE').toUpperCase()
    if (keyword === 'ZONE') {
      if (zones.length === LIMITS.entries) throw beyondLimit('The number of zones', LIMITS.entries)
      const header = readZoneHeader(cursor, countVariables, zones.length - 1)
      zones.push(readZone(cursor, header, variables.length, zones, isSolution))
    } else if (keyword === 'VARIABLES') {
      const names = readNames(cursor)
      if (zones.length > 0 && names.join() !== variables.join())
        throw new InputError('The VARIABLES change within the file.', { line: cursor.line })
      variables = names
    } else if (keyword === 'FILETYPE') isSolution = /^SOLUTION$/i.test(cursor.value())
    else if (keyword === 'TITLE') skipTitle(cursor)
    else skipRecord(cursor)
  }
  const filled = zones.filter(({ header }) => header.counts.point > 0)
  if (filled.length === 0) throw new InputError('This Tecplot file holds no zone with values.')
  return { variables: structuredClone(variables), zones: filled }
}
