import { InputError } from '@subspan/core'
import { excerpt, parseNumber } from '../bytes/number'
import { CELL } from '../grid/cell-types'
import { elementCount } from '../limits'
import type { Cursor } from './cursor'

// The control line of a zone (Tecplot 360 Data Format Guide, "ASCII Data", "Zone Record").

export interface Element {
  readonly type: number
  readonly corners: number
}

export interface ZoneHeader {
  readonly title?: string
  readonly time?: number
  readonly strand?: number
  readonly packing?: 'block' | 'point'
  /** Of a finite-element zone. */
  readonly element?: Element
  /** I, J and K of an ordered zone; absent if it leaves its size to the data. */
  readonly sizes?: readonly number[]
  readonly counts: { readonly point: number; readonly cell: number }
  /** Variables and zones count from 0. */
  readonly centred: ReadonlySet<number>
  readonly passive: ReadonlySet<number>
  /** For each shared variable, its zone. */
  readonly shared: ReadonlyMap<number, number>
  readonly connectivityFrom?: number
  readonly hasFaceNeighbours: boolean
}

type Settings = ReadonlyMap<string, string>

const ELEMENTS: Readonly<Record<string, Element>> = {
  LINESEG: { type: CELL.line, corners: 2 },
  TRIANGLE: { type: CELL.triangle, corners: 3 },
  QUADRILATERAL: { type: CELL.quadrilateral, corners: 4 },
  TETRAHEDRON: { type: CELL.tetrahedron, corners: 4 },
  BRICK: { type: CELL.hexahedron, corners: 8 },
}
const AUXDATA = /AUXDATA\s/iy
const OTHER_RECORD = /(TITLE|VARIABLES|FILETYPE)\s*=/iy

function readSettings(cursor: Cursor): Settings {
  const settings = new Map<string, string>()
  while (!cursor.sees(OTHER_RECORD)) {
    const isAuxiliary = cursor.take(AUXDATA) !== null
    const key = cursor.key()
    if (!key) break
    const value = cursor.value()
    if (!isAuxiliary) settings.set(key, value)
  }
  return settings
}

function numberOf(cursor: Cursor, settings: Settings, ...keys: string[]): number | undefined {
  const key = keys.find((candidate) => settings.has(candidate))
  if (!key) return undefined
  const text = settings.get(key) ?? ''
  const value = parseNumber(text.trim()) ?? Number.NaN
  const isValid = key === 'SOLUTIONTIME' ? Number.isFinite(value) : Number.isInteger(value)
  if (!isValid) throw cursor.fault(`${key} cannot be ${excerpt(text)}.`)
  return value
}

/** The variables in a list such as `1-3,5`, counted from 0. */
function variablesIn(cursor: Cursor, list: string, count: number): number[] {
  return [...list.matchAll(/(\d+)(?:\s*-\s*(\d+))?/g)].flatMap(([, first, last = first]) => {
    const [from, to] = [Number(first), Number(last)]
    if (from < 1 || to > count || from > to)
      throw cursor.fault(`The zone lists the variables ${excerpt(list)}, and there are ${count}.`)
    return Array.from({ length: to - from + 1 }, (_, k) => from - 1 + k)
  })
}

/** `([3-4]=CELLCENTERED)`, or a location for each variable in turn. */
function centredVariables(cursor: Cursor, text: string, count: number): number[] {
  if (!text.includes('[')) {
    const words = text.split(/[\s,]+/).filter(Boolean)
    return [...words.keys()].filter((k) => /^CELL/i.test(words[k]))
  }
  const lists = [...text.matchAll(/\[([^[\]]*)\]\s*=\s*CELL/gi)]
  return lists.flatMap(([, list]) => variablesIn(cursor, list, count))
}

/** `VARSHARELIST=([1,2]=1, [3])`, or the older `D=(1,2)`. The zone before is the default. */
function sharedVariables(
  cursor: Cursor,
  settings: Settings,
  count: number,
  previous: number,
): Map<number, number> {
  const text = settings.get('VARSHARELIST') ?? `[${settings.get('D') ?? ''}]`
  const pairs = [...text.matchAll(/\[([^[\]]*)\](?:\s*=\s*(\d+))?/g)].flatMap(([, list, zone]) =>
    variablesIn(cursor, list, count).map((k) => [k, zone ? Number(zone) - 1 : previous] as const),
  )
  return new Map(pairs)
}

function elementOf(settings: Settings): Element | undefined {
  const zoneType = settings.get('ZONETYPE')?.toUpperCase()
  const isOld = /^FE/i.test(settings.get('F') ?? '') || settings.has('ET')
  if (zoneType === 'ORDERED' || (!zoneType && !isOld)) return undefined
  const name = zoneType?.replace(/^FE/, '') ?? settings.get('ET')?.toUpperCase() ?? 'QUADRILATERAL'
  if (Object.hasOwn(ELEMENTS, name)) return ELEMENTS[name]
  throw new InputError(`Tecplot zones of the type ${excerpt(zoneType ?? name)} are not read.`, {
    fix: 'Open the file in ParaView and save it as .vtu, or export the solution as EnSight Gold or CGNS.',
  })
}

function extentOf(
  cursor: Cursor,
  settings: Settings,
  element?: Element,
): Pick<ZoneHeader, 'sizes' | 'counts'> {
  const number = (...keys: string[]): number | undefined => numberOf(cursor, settings, ...keys)
  if (element) {
    const [point, cell] = [number('NODES', 'N', 'I'), number('ELEMENTS', 'E', 'J')]
    if (point === undefined || cell === undefined)
      throw cursor.fault('A finite-element zone must give its NODES and ELEMENTS.')
    return { counts: { point: elementCount([point]), cell: elementCount([cell]) } }
  }
  const given = ['I', 'J', 'K'].map((key) => number(key))
  if (given.every((size) => size === undefined)) return { counts: { point: 0, cell: 0 } }
  const sizes = given.map((size) => size ?? 1)
  const cell = elementCount(sizes.map((size) => (size > 1 ? size - 1 : size)))
  return { sizes, counts: { point: elementCount(sizes), cell } }
}

/**
 * Reads the settings after `ZONE`.
 *
 * @param countVariables - Called once the settings are passed, since the first row may have to tell.
 * @param previous - The position of the zone before.
 */
export function readZoneHeader(
  cursor: Cursor,
  countVariables: () => number,
  previous: number,
): ZoneHeader {
  const settings = readSettings(cursor)
  const count = countVariables()
  const element = elementOf(settings)
  const extent = extentOf(cursor, settings, element)
  const centred = new Set(centredVariables(cursor, settings.get('VARLOCATION') ?? '', count))
  const packing = settings.get('DATAPACKING') ?? settings.get('F')
  const shared = sharedVariables(cursor, settings, count, previous)
  const passive = new Set(variablesIn(cursor, settings.get('PASSIVEVARLIST') ?? '', count))
  const from = numberOf(cursor, settings, 'CONNECTIVITYSHAREZONE')
  const duplicate = /FECONNECT/i.test(settings.get('D') ?? '') ? previous : undefined
  return {
    ...extent,
    // Copied, since a slice of the file's text would keep all of it in memory.
    title: structuredClone(settings.get('T')?.trim()),
    time: numberOf(cursor, settings, 'SOLUTIONTIME'),
    strand: numberOf(cursor, settings, 'STRANDID'),
    packing: packing === undefined ? undefined : /BLOCK/i.test(packing) ? 'block' : 'point',
    element,
    centred,
    passive,
    shared,
    connectivityFrom: from === undefined ? duplicate : from - 1,
    hasFaceNeighbours: Number(settings.get('FACENEIGHBORCONNECTIONS') ?? 0) > 0,
  }
}
