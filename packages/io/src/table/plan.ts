import { InputError, type Table } from '@subspan/core'
import { column } from '@subspan/linalg'
import type { Orientation } from '../snapshots/layout'
import { type Columns, classifyColumns, listNames } from './columns'
import { alignRows, groupByTime, type TimeGroups } from './long'
import { settleMasks } from './masks'
import { type WideLayout, wideLayout } from './wide'

export interface ParsedTable {
  readonly table: Table
  /** x, y and z of each probe, where the columns are the values at probes. */
  readonly probes?: readonly (readonly number[])[]
}

export type Load = () => ParsedTable

/** Where a table holds its states. It keeps none of the values, which are loaded when wanted. */
export interface Plan {
  readonly headings: readonly string[]
  readonly columns: Columns
  /** Of the rows in a state. */
  readonly count: number
  readonly times?: readonly number[]
  readonly isCounted?: boolean
  /** The rows of each state in turn, if not all rows in their order. */
  readonly rows?: Int32Array
  readonly wide?: WideLayout
  /** A row for each time. */
  readonly isHistory?: boolean
  /** A sentence for the note, after a space. */
  readonly remark?: string
}

/** Whether each time has a row for every point, and not one row that a restart may have repeated. */
function isLong(columns: Columns, { times, rows }: TimeGroups): boolean {
  const mostRepeat = 2 * rows.filter(({ length }) => length > 1).length > times.length
  if (columns.data.length === 0 || !mostRepeat) return false
  return columns.coordinates.length > 0 || columns.countsPlaces || rows[0][1] === rows[0][0] + 1
}

/** In a history, x and y are quantities like any other. */
function historyColumns({ time, indices }: Columns, width: number): Columns {
  const data = [...Array(width).keys()].filter((j) => j !== time && !indices.includes(j))
  return { axes: [], coordinates: [], masks: [], countsPlaces: false, time, indices, data }
}

/** Each column of text as numbers, equal where the texts are. */
function labelNumbers({ labels = [] }: Table): Float64Array[] {
  return labels.map(({ cells }) => {
    const numbers = new Map([...new Set(cells)].map((cell, k) => [cell, k]))
    return Float64Array.from(cells, (cell) => numbers.get(cell) ?? 0)
  })
}

function timedPlan(table: Table, found: Columns, time: number): Plan {
  const { names: headings, values } = table
  const read = (j: number): Float64Array => column(values, j)
  const groups = groupByTime(read(time))
  const isHistory = !isLong(found, groups)
  const keys = [found.coordinates.map(read), ...found.indices.map((j) => [read(j)])]
  const rows = isHistory
    ? Int32Array.from(groups.rows, (group) => group[group.length - 1])
    : alignRows(groups, [...keys, labelNumbers(table)])
  const dropped = values.rows - rows.length
  if (isHistory && groups.rows[0].length > 1 && 2 * dropped >= values.rows) {
    throw new InputError(
      `"${headings[time]}" starts again from ${groups.times[0]} in row ${groups.rows[0][1] + 1}, as if the table held several runs.`,
      { fix: 'Give each run a file of its own, or remove the rows of the earlier one.' },
    )
  }
  return {
    headings,
    columns: isHistory ? historyColumns(found, headings.length) : found,
    count: rows.length / groups.times.length,
    times: groups.times,
    rows,
    isHistory,
    ...(dropped > 0 && {
      remark: ` Some times occur again, as after a restart: the later rows win, and ${dropped} of the ${values.rows} are left out.`,
    }),
  }
}

function requireCoordinates({ names, values }: Table, { coordinates }: Columns): void {
  for (const j of coordinates) {
    const row = column(values, j).findIndex((value) => !Number.isFinite(value))
    if (row >= 0) throw new InputError(`The coordinate "${names[j]}" is missing in row ${row + 1}.`)
  }
}

/** Points that come round again suggest that the table stacks several states, by a column that is not known. */
function repeatRemark({ values }: Table, { coordinates }: Columns): Pick<Plan, 'remark'> {
  const axes = coordinates.map((j) => column(values, j))
  const period = axes[0]?.findIndex((_, i) => i > 0 && axes.every((axis) => axis[i] === axis[0]))
  if (!(period > 1) || values.rows % period > 0) return {}
  if (!axes.every((axis) => axis.every((value, i) => value === axis[i % period]))) return {}
  return {
    remark: ` The points repeat every ${period} rows: if each block is a snapshot, head the column that tells them apart "time".`,
  }
}

/** Each row is a snapshot of all but the columns that number them. */
function rowsPlan({ names: headings, values }: Table, columns: Columns): Plan {
  const times = [...Array(values.rows).keys()]
  return {
    headings,
    columns: historyColumns(columns, headings.length),
    count: 1,
    times,
    isCounted: true,
    rows: Int32Array.from(times),
    isHistory: true,
  }
}

function layoutOf(table: Table, along?: Orientation): Plan | undefined {
  const { names: headings, values } = table
  const read = (j: number): Float64Array => column(values, j)
  const columns = settleMasks(classifyColumns(headings, read), read)
  const plan: Plan =
    columns.time === undefined || headings.length === 1
      ? { headings, columns, count: values.rows, ...repeatRemark(table, columns) }
      : timedPlan(table, columns, columns.time)
  if (columns.data.length > 0) requireCoordinates(table, plan.columns)
  if (plan.times) return plan
  if (along === 'rows') return columns.indices.length > 0 ? rowsPlan(table, columns) : undefined
  const wide = wideLayout(columns.data.map((j) => headings[j]))
  const isTensor = headings.includes('Points_0') && wide?.isBare
  if (!wide || isTensor) return plan
  // In a matrix whose rows are merely numbered, the snapshots are taken to be fewer than the unknowns.
  const hasPlaces = columns.coordinates.length > 0 || columns.countsPlaces
  const isBare = wide.isBare && !hasPlaces && columns.indices.length > 0
  if (isBare && !along && wide.times.length > values.rows) return rowsPlan(table, columns)
  return { ...plan, wide, times: wide.times, isCounted: wide.isCounted }
}

/** Undefined for a table without a header, or a bare matrix whose rows are the snapshots. */
export function planOf(table: Table, along?: Orientation): Plan | undefined {
  if (table.names.length === 0) return undefined
  const plan = layoutOf(table, along)
  if (!plan || !table.labels) return plan
  const texts = listNames(table.labels.map(({ name }) => `"${name}"`))
  return { ...plan, remark: `${plan.remark ?? ''} Left out, since they are no numbers: ${texts}.` }
}
