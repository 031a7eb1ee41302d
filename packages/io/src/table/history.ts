import type { DataEntry, DataFile } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { fieldEntry } from '../field-entry'
import { pointCloud } from '../grid/structured'
import { describeColumns, listNames } from './columns'
import { digest } from './geometry'
import type { Load, Plan } from './plan'
import { groupComponents, plainNames, type Variable } from './vectors'

/** What OpenFOAM writes for a probe outside the mesh is -1e300, or less. */
const NOT_FOUND = -1e299

/** The fields of a table with a row for each time: all its columns as one state, or each by its name. */
export function historyFields(load: Load, plan: Plan, named: boolean): DataFile | undefined {
  const { headings, columns, times, isCounted, rows = [] } = plan
  if (columns.data.length === 0) return undefined
  const { probes } = load()
  const names = plainNames(columns.data.map((j) => headings[j]))
  const taken = describeColumns(headings, columns).join('; ')
  const note = `Taking ${taken}; each row of ${listNames(names)} as a state.${plan.remark ?? ''}`

  function entry(
    { name, members, componentNames }: Variable,
    count: number,
    placeNames?: string[],
  ): DataEntry {
    const field = {
      name,
      type: 'text',
      location: 'point',
      count,
      times,
      isCounted,
      placeNames,
      note,
    } as const
    return fieldEntry({ ...field, components: members.length / count, componentNames }, (step) => {
      const { data, rows: height } = load().table.values
      const values = new Float64Array(members.length)
      for (const [k, member] of members.entries()) {
        const value = data[rows[step] + height * columns.data[member]]
        values[k] = probes && value < NOT_FOUND ? Number.NaN : value
      }
      return values
    })
  }

  const variables = groupComponents(names)
  const hasPlaces = probes !== undefined && probes.length === variables.length
  const whole = { name: 'state', members: [...names.keys()] }
  const state = hasPlaces
    ? entry({ ...whole, componentNames: variables[0].componentNames }, probes.length)
    : entry(whole, names.length, names)
  if (named) {
    const entries = [
      ...variables.filter(({ members }) => members.length > 1),
      ...names.map((name, k) => ({ name, members: [k] })),
    ].map((variable) => entry(variable, 1))
    return { entries: names.includes('state') ? entries : [...entries, state] }
  }
  if (!hasPlaces) return { entries: [state] }
  const points = matrix(3, probes.length, Float64Array.from(probes.flat()))
  return {
    entries: [state],
    grid: () => pointCloud(points),
    gridKey: () => `probes ${digest(points.data)}`,
  }
}
