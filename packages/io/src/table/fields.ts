import type { DataEntry, DataFile, GridChoice } from '@subspan/core'
import { column, type Matrix } from '@subspan/linalg'
import { fieldEntry } from '../field-entry'
import { interleave } from '../grid/interleave'
import type { Orientation } from '../snapshots/layout'
import { describeColumns, listNames } from './columns'
import { digest, gridThrough, pointsOf } from './geometry'
import { historyFields } from './history'
import { masked } from './masks'
import { type Load, type ParsedTable, type Plan, planOf } from './plan'
import { groupComponents, plainNames, type Variable } from './vectors'

function readerOf({ table }: ParsedTable): (j: number) => Float64Array {
  return (j) => column(table.values, j)
}

/** One column at one step. */
function readColumn(load: Load, { rows, count }: Plan, j: number, step: number): Float64Array {
  const values = readerOf(load())(j)
  if (!rows) return values
  return new Float64Array(count).map((_, i) => values[rows[i + step * count]])
}

function pointsAt(load: Load, plan: Plan, step: number): Matrix {
  const axes = plan.columns.axes.map((j) => (j === undefined ? j : readColumn(load, plan, j, step)))
  return pointsOf(axes, plan.count)
}

function gridOf(load: Load, plan: Plan): Pick<DataFile, 'grid' | 'gridKey'> {
  if (plan.columns.coordinates.length === 0) return {}
  const stepOf = ({ time }: GridChoice = {}): number =>
    plan.rows && time !== undefined ? Math.max(0, plan.times?.indexOf(time) ?? 0) : 0
  const keyAt = (step: number): string => `table ${digest(pointsAt(load, plan, step).data)}`
  const firstKey = keyAt(0)
  return {
    grid: (choice) => gridThrough(pointsAt(load, plan, stepOf(choice))),
    gridKey: (choice) => (stepOf(choice) === 0 ? firstKey : keyAt(stepOf(choice))),
  }
}

function noteOf(plan: Plan, variables: readonly Variable[], names: readonly string[]): string {
  const { headings, columns, wide, count } = plan
  const listed = variables.map(({ name, members }) =>
    members.length > 1 ? `${name} (${listNames(members.map((k) => names[k]))})` : name,
  )
  const parts = [
    ...describeColumns(headings, columns),
    ...(wide ? [wide.description] : []),
    `${listNames(listed)} as ${listed.length > 1 ? 'fields' : 'a field'} at ${count} points`,
  ]
  return `Taking ${parts.join('; ')}.${plan.remark ?? ''}`
}

function pointFields(load: Load, plan: Plan, named: boolean): DataFile {
  const { headings, columns, count, times, isCounted, wide } = plan
  /** For each quantity, its column at each step; one column if that serves for all. */
  const sources = wide
    ? [...wide.quantities.values()].map((steps) => steps.map((k) => columns.data[k]))
    : columns.data.map((j) => [j])
  const names = plainNames(wide ? [...wide.quantities.keys()] : sources.map(([j]) => headings[j]))
  const variables = groupComponents(names, { fromParaView: headings.includes('Points_0') })
  const note = noteOf(plan, variables, names)

  function entry(name: string, parts: number[][], componentNames?: readonly string[]): DataEntry {
    const field = { name, type: 'text', location: 'point', count, times, isCounted, note } as const
    return fieldEntry({ ...field, components: parts.length, componentNames }, (step) => {
      const read = (j: number): Float64Array => readColumn(load, plan, j, step)
      const values = parts.map((steps) => {
        const j = steps[step] ?? steps[0]
        return columns.coordinates.includes(j) ? read(j) : masked(read(j), columns.masks, read)
      })
      return interleave(values)
    })
  }

  const entries = variables.map(({ name, members, componentNames }) =>
    entry(
      name,
      members.map((k) => sources[k]),
      componentNames,
    ),
  )
  if (named) {
    const single = [...columns.coordinates, ...(wide?.isBare ? columns.data : [])]
    const others = [
      ...names.map((name, k) => entry(name, [sources[k]])),
      ...plainNames(single.map((j) => headings[j])).map((name, k) =>
        columns.data.includes(single[k])
          ? oneColumn(load, name, single[k], count)
          : entry(name, [[single[k]]]),
      ),
    ]
    const taken = new Set(entries.map(({ name }) => name))
    entries.push(...others.filter(({ name }) => !taken.has(name)))
  }
  return { entries, ...gridOf(load, plan) }
}

function oneColumn(load: Load, name: string, j: number, count: number): DataEntry {
  const field = { name, type: 'text', location: 'point', components: 1, count } as const
  return fieldEntry(field, () => readerOf(load())(j).slice())
}

/** Without coordinates or times, numbered columns are snapshots only if they are headed by times. */
function isMatrix({ columns, wide, times, count }: Plan): boolean {
  if (columns.coordinates.length > 0 || columns.indices.length > 0) return false
  if (!wide) return !times
  const areCounted = wide.times.every((time, k) => time === k + wide.times[0] && time <= k + 1)
  return wide.isBare && (areCounted || wide.times.length > count)
}

/** What `TableEntry.asFields` gives. */
export function tableFields(load: Load, named: boolean, along?: Orientation): DataFile | undefined {
  const plan = planOf(load().table, named ? undefined : along)
  if (!plan) return undefined
  const { headings, columns, count } = plan
  if (plan.isHistory) return historyFields(load, plan, named)
  const holdsFields = columns.data.length > 0 && (!isMatrix(plan) || (named && !plan.wide))
  if (holdsFields) return pointFields(load, plan, named)
  if (!named) return undefined
  return { entries: plainNames(headings).map((name, j) => oneColumn(load, name, j, count)) }
}
