import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import { splitUnit } from './units'

/** A scalar, vector or tensor among the columns of a table. */
export interface Variable {
  readonly name: string
  /** One for each component, as positions among the names given. */
  readonly members: readonly number[]
  readonly componentNames?: readonly string[]
}

interface Component {
  readonly stem: string
  /** `x`, `xy` or a digit. */
  readonly label: string
  /** What else its fellows share with it. */
  readonly style: string
}

const AXES = 'xyz'

function componentOf(name: string): Component | undefined {
  const alias = (letter: string, letters: string): string =>
    AXES[letters.indexOf(letter.toLowerCase())]
  let match = /^(.+?)([:_[])(\d)\]?$/.exec(name)
  if (match) return { stem: match[1], label: match[3], style: match[2] }
  match = /^(.+?)[_:. [-]([xyz]{1,2})\]?$/i.exec(name) ?? /^([A-Za-z])([xyz])$/.exec(name)
  if (match) return { stem: match[1], label: match[2].toLowerCase(), style: `${match[2].length}` }
  // Fluent's x-velocity, STAR-CCM+'s Velocity[i], CFX's "Velocity u", and u, v and w.
  match = /^([xyz])[- _](.+)$/i.exec(name)
  if (match) return { stem: match[2], label: match[1].toLowerCase(), style: 'before' }
  match = /^(.+)\[([ijk])\]$/.exec(name)
  if (match) return { stem: match[1], label: alias(match[2], 'ijk'), style: 'ijk' }
  match = /^(?:(.+) )?([uvw])$/i.exec(name)
  if (!match) return undefined
  const style = /[uvw]/.test(match[2]) ? 'uvw' : 'UVW'
  return { stem: match[1] ?? 'velocity', label: alias(match[2], 'uvw'), style }
}

/** The labels in the order in which they are stored, if they are those of a vector or tensor. */
function arrange(
  labels: readonly string[],
  allowsTensor: boolean,
): { order: readonly string[]; componentNames?: readonly string[] } | undefined {
  const sorted = labels.toSorted()
  const size = labels.length
  if (size < 2 || new Set(labels).size < size) return undefined
  if (size <= 3 && (AXES.startsWith(sorted.join('')) || '012'.startsWith(sorted.join(''))))
    return { order: sorted }
  if (size !== 6 && size !== 9) return undefined
  if (labels[0].length === 2) return { order: labels, componentNames: labels }
  const isNumbered = allowsTensor && '012345678'.startsWith(sorted.join(''))
  return isNumbered ? { order: sorted, componentNames: VTK_TENSOR_ORDER[size] } : undefined
}

/** Headings without their units, except where two would then be the same. */
export function plainNames(headings: readonly string[]): string[] {
  const names = headings.map((heading, j) => splitUnit(heading).name || `column ${j + 1}`)
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  const used = new Set<string>()
  return names.map((name, j) => {
    const wanted = counts.get(name) === 1 ? name : headings[j]
    const unique = used.has(wanted) ? `${wanted} ${j + 1}` : wanted
    used.add(unique)
    return unique
  })
}

export interface Grouping {
  /** Then `R_0` to `R_5` are a tensor, as `R:0` to `R:5` always are. */
  readonly fromParaView?: boolean
  /** Only names such as `U_0` and `U_x`, which a writer made from the name of a vector. */
  readonly onlySuffixed?: boolean
}

/** Gathers components into vectors and tensors. Each name occurs in one variable. */
export function groupComponents(
  names: readonly string[],
  { fromParaView = false, onlySuffixed = false }: Grouping = {},
): Variable[] {
  const families = new Map<string, (Component & { member: number })[]>()
  for (const [member, name] of names.entries()) {
    const component = componentOf(name)
    if (!component || (onlySuffixed && !/[_:[]\w{1,2}\]?$/.test(name))) continue
    const key = `${component.style} ${component.stem}`
    if (!families.has(key)) families.set(key, [])
    families.get(key)?.push({ ...component, member })
  }
  const variables: Variable[] = names.map((name, member) => ({ name, members: [member] }))
  const taken = new Set(names)
  for (const family of families.values()) {
    const { stem, style } = family[0]
    const labels = family.map(({ label }) => label)
    const arranged = arrange(labels, style === ':' || fromParaView)
    const name = [stem, `${stem} vector`].find((candidate) => !taken.has(candidate))
    if (!arranged || !name) continue
    taken.add(name)
    const members = arranged.order.map((label) => family[labels.indexOf(label)].member)
    const variable = { name, members, componentNames: arranged.componentNames }
    for (const member of members) variables[member] = variable
  }
  return [...new Set(variables)]
}
