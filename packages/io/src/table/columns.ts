import { DISTANCE, type MaskRule, type Role, roleOf } from './roles'
import { splitUnit } from './units'

/** The columns of a table or the variables of a zone, by what they are. */
export interface Columns {
  /** For x, y and z. */
  readonly axes: readonly (number | undefined)[]
  /** Those of `axes`, and any that repeat them. */
  readonly coordinates: readonly number[]
  readonly indices: readonly number[]
  /** Whether an index says that the rows are nodes or cells. */
  readonly countsPlaces: boolean
  readonly time?: number
  readonly masks: readonly { readonly column: number; readonly rule: MaskRule }[]
  readonly data: readonly number[]
}

type ColumnReader = (j: number) => Float64Array

function isWhole(values: Float64Array): boolean {
  return values.every((value) => Number.isInteger(value) || Number.isNaN(value))
}

/** Times come in order, or each as often as the others. A temperature named `t` does neither. */
function behavesAsTime(values: Float64Array): boolean {
  const falls = values.filter((value, i) => i > 0 && value < values[i - 1]).length
  if (20 * falls < values.length && values[0] <= values[values.length - 1]) return true
  const period = values.indexOf(values[0], 1)
  return period > 0 && values.every((value, i) => value === values[i % period])
}

/** The roles that the headings claim and the values bear out. */
function rolesOf(headings: readonly string[], read: ColumnReader): (Role | undefined)[] {
  const names = headings.map((heading) => splitUnit(heading).name.toLowerCase())
  const has = (name: string): boolean => names.includes(name)
  const isAxisymmetric = has('r') && has('z') && !has('x') && !has('y')
  return headings.map((heading, j): Role | undefined => {
    if (isAxisymmetric && /^[rz]$/.test(names[j]))
      return { kind: 'coordinate', axis: 'rz'.indexOf(names[j]), rank: 1 }
    if (/^[ijk]$/.test(names[j]) && (names[j] === 'k' ? has('j') : j === 0 || has('j'))) {
      const isIndex = has('i') && isWhole(read(j)) && (names[j] !== 'k' || names[j - 1] === 'j')
      return isIndex ? { kind: 'index', ofPlaces: has('j') } : undefined
    }
    const role = roleOf(heading)
    if (role?.kind === 'time' && j > 0 && names[j] === 't')
      return behavesAsTime(read(j)) ? role : undefined
    const mustBeWhole = role?.kind === 'index' || role?.kind === 'mask' || role?.kind === 'step'
    return mustBeWhole && names[j] !== 'points_magnitude' && !isWhole(read(j)) ? undefined : role
  })
}

function axesOf(roles: readonly (Role | undefined)[]): (number | undefined)[] {
  const find = (axis: number, rank: number): number | undefined => {
    const j = roles.findIndex(
      (role) => role?.kind === 'coordinate' && role.axis === axis && role.rank === rank,
    )
    return j < 0 ? undefined : j
  }
  const axes = [0, 1, 2].map((axis) => find(axis, 0) ?? find(axis, 1))
  return axes.some((j) => j !== undefined) ? axes : [find(0, DISTANCE), undefined, undefined]
}

export function classifyColumns(headings: readonly string[], read: ColumnReader): Columns {
  const roles = rolesOf(headings, read)
  const all = [...headings.keys()]
  const ofKind = (kind: Role['kind']): number[] => all.filter((j) => roles[j]?.kind === kind)
  const axes = axesOf(roles)
  // A second X that differs from the first is a field, such as a mole fraction.
  const coordinates = all.filter((j) => {
    const role = roles[j]
    if (role?.kind !== 'coordinate') return false
    if (role.rank !== 1 || axes.includes(j)) return true
    const chosen = read(axes[role.axis] ?? j)
    return read(j).every((value, i) => value === chosen[i])
  })
  const [time, ...otherTimes] = [...ofKind('time'), ...ofKind('step')]
  const indices = [...ofKind('index'), ...otherTimes]
  const masks = all.flatMap((column) => {
    const role = roles[column]
    return role?.kind === 'mask' && coordinates.length > 0 ? [{ column, rule: role.rule }] : []
  })
  const taken = new Set([time, ...coordinates, ...indices, ...masks.map(({ column }) => column)])
  return {
    axes,
    coordinates,
    indices,
    countsPlaces: roles.some((role) => role?.kind === 'index' && role.ofPlaces),
    time,
    masks,
    data: all.filter((j) => !taken.has(j)),
  }
}

const LISTED = 6

/** Names for a message: the first few, and the last. */
export function listNames(names: readonly string[]): string {
  const shown = names.length > LISTED ? [...names.slice(0, 3), '...', names.at(-1)] : names
  return shown.join(', ')
}

/** What was taken as what, as parts of a sentence. */
export function describeColumns(headings: readonly string[], columns: Columns): string[] {
  const { coordinates, indices, time, masks } = columns
  const list = (chosen: readonly number[]): string => listNames(chosen.map((j) => headings[j]))
  return [
    coordinates.length > 0 && `${list(coordinates)} as coordinates`,
    time !== undefined && `${headings[time]} as the time`,
    indices.length > 0 && `${list(indices)} as numbering, not data`,
    ...masks.map(({ column, rule }) => `values as missing where ${headings[column]} is ${rule}`),
  ].filter((part) => part !== false)
}
