import type { DataFile, DataSource, Logger, Table, ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { type Block, type BlockField, describeBlocks } from '../grid/blocks'
import { CELL } from '../grid/cell-types'
import { interleave } from '../grid/interleave'
import { concatenate } from '../grid/join'
import { pointCloud, structuredGrid, uniformGrid } from '../grid/structured'
import { type Columns, classifyColumns, describeColumns } from '../table/columns'
import { digest, pointsOf } from '../table/geometry'
import { masked } from '../table/masks'
import { tableEntry } from '../table/read'
import { retained } from '../table/retained'
import { readText } from '../table/text'
import { groupComponents, plainNames } from '../table/vectors'
import { parseTecplot, type TecplotData, type Zone } from './parse'
import { stepsOf, type ZoneOutline } from './steps'

/** A file whose values are loaded when they are wanted. */
interface Listing {
  readonly load: () => TecplotData
  readonly zones: readonly ZoneOutline[]
  readonly columns: Columns
  /** Of every variable. */
  readonly names: readonly string[]
  readonly note: string
}

function valuesOf({ header, values }: Zone, k: number): Float64Array {
  return values[k] ?? new Float64Array(header.counts[header.centred.has(k) ? 'cell' : 'point'])
}

function axesOf(zone: Zone, { axes }: Columns): (Float64Array | undefined)[] {
  return axes.map((k) =>
    k === undefined || zone.header.centred.has(k) ? undefined : valuesOf(zone, k),
  )
}

function gridOf(zone: Zone, columns: Columns): ViewGrid {
  const { sizes, element, counts } = zone.header
  const points = pointsOf(axesOf(zone, columns), counts.point)
  if (sizes) return structuredGrid(sizes, points)
  if (!element || !zone.connectivity) return pointCloud(points)
  return uniformGrid(points, element.type, element.corners, zone.connectivity)
}

function outlineOf(zone: Zone, columns: Columns): ZoneOutline {
  const { sizes, element, counts } = zone.header
  const arrays = [...axesOf(zone, columns), zone.connectivity].filter(
    (array) => array !== undefined,
  )
  const shape = [sizes, element?.type, counts.point, columns.axes.map((k) => k !== undefined)]
  const time =
    zone.header.time ?? (columns.time === undefined ? undefined : valuesOf(zone, columns.time)[0])
  return { ...zone.header, time, gridKey: `tecplot ${shape} ${digest(...arrays)}` }
}

function dimensionOf({ sizes, element }: ZoneOutline): number {
  if (!element) return sizes?.filter((size) => size > 1).length ?? 0
  if (element.type === CELL.line) return 1
  return element.type === CELL.triangle || element.type === CELL.quadrilateral ? 2 : 3
}

/** Tecplot has no vectors, so U and V keep their names. U_0 and U_1 were one, and become one again. */
function fieldsOf({ load, zones, columns, names, note }: Listing, position: number): BlockField[] {
  return (['point', 'cell'] as const).flatMap((location) => {
    const own = columns.data.filter((k) => zones[position].centred.has(k) === (location === 'cell'))
    const ownNames = own.map((k) => names[k])
    return groupComponents(ownNames, { onlySuffixed: true }).map(
      ({ name, members, componentNames }) => ({
        name,
        type: 'text',
        location,
        components: members.length,
        componentNames,
        note,
        read() {
          const read = (k: number): Float64Array => valuesOf(load().zones[position], k)
          return interleave(members.map((member) => masked(read(own[member]), columns.masks, read)))
        },
      }),
    )
  })
}

/** Zones of a lower dimension than others are patches. The first step names the zones of all. */
function blocksOf(listing: Listing, step: readonly number[], first: readonly number[]): Block[] {
  const { load, zones, columns } = listing
  const highest = step.reduce((most, k) => Math.max(most, dimensionOf(zones[k])), 0)
  return step.map((position, place) => ({
    name: zones[first[place]]?.title || `zone ${place + 1}`,
    isBoundary: dimensionOf(zones[position]) < highest,
    counts: zones[position].counts,
    fields: fieldsOf(listing, position),
    grid: () => gridOf(load().zones[position], columns),
    gridKey: zones[position].gridKey,
  }))
}

function bytesOf({ zones }: TecplotData): number {
  const arrays = new Set(zones.flatMap(({ values, connectivity }) => [...values, connectivity]))
  return [...arrays].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0)
}

/** One list of rows, such as a history of forces, is a table like any other. */
function isTable({ zones }: TecplotData, { coordinates, time }: Columns): boolean {
  const [{ header, values }] = zones
  const isList = zones.length === 1 && header.sizes?.[0] === header.counts.point
  if (!isList || header.centred.size > 0 || values.includes(undefined)) return false
  return coordinates.length === 0 || time !== undefined
}

function tableOf({ variables, zones: [zone] }: TecplotData): Table {
  const data = concatenate(variables.map((_, k) => valuesOf(zone, k)))
  return { names: variables, values: matrix(zone.header.counts.point, variables.length, data) }
}

function columnsOf({ variables, zones }: TecplotData): Columns {
  return classifyColumns(variables, (k) => valuesOf(zones[0], k))
}

/** A variable gives the zones their times only if it is constant within each. Otherwise it is a field. */
function withConstantTime({ zones }: TecplotData, columns: Columns): Columns {
  const { time, data } = columns
  if (time === undefined) return columns
  const isConstant = zones.every((zone) =>
    valuesOf(zone, time).every((value, _, all) => value === all[0]),
  )
  return isConstant ? columns : { ...columns, time: undefined, data: [...data, time] }
}

function describeZones(load: () => TecplotData, columns: Columns): DataFile {
  const { variables } = load()
  const zones = load().zones.map((zone) => outlineOf(zone, columns))
  const hasGrid = columns.coordinates.some((k) => !zones[0].centred.has(k))
  const steps = stepsOf(zones, hasGrid)
  const taken = [...describeColumns(variables, columns), ...(steps.remark ? [steps.remark] : [])]
  const note = [
    ...(taken.length > 0 ? [`Taking ${taken.join('; ')}.`] : []),
    ...(hasGrid
      ? []
      : ['No variable at the nodes is named as a coordinate, such as X, so there is no grid.']),
  ].join(' ')
  const listing = { load, zones, columns, names: plainNames(variables), note }
  const file = describeBlocks(
    (step) => blocksOf(listing, steps.zones[step], steps.zones[0]),
    steps.times,
  )
  return hasGrid ? file : { entries: file.entries.filter(({ kind }) => kind === 'array') }
}

export function openTecplot(source: DataSource, logger: Logger): DataFile {
  const parse = (): TecplotData => parseTecplot(readText(source))
  const load = retained(parse(), parse, bytesOf)
  const columns = columnsOf(load())
  if (!isTable(load(), columns)) return describeZones(load, withConstantTime(load(), columns))
  const described = { name: 'table', type: 'text' }
  return { entries: [tableEntry(described, () => ({ table: tableOf(load()) }), logger)] }
}
