import { LIMITS } from '../limits'
import { countLine, type Numbers, repeat } from './numbers'

/** One `$NodeData`, `$ElementData` or `$ElementNodeData` section: some of one step of a view. */
export interface ViewPart {
  readonly name: string
  readonly kind: 'node' | 'element' | 'element node'
  readonly time?: number
  readonly step: number
  readonly components: number
  /** The tags of the nodes or elements. */
  readonly ids: Float64Array
  /** Where the values of each end. */
  readonly ends: Float64Array
  readonly values: Float64Array
}

export function unquote(text: string): string {
  return text.replace(/^"(.*)"$/, '$1')
}

export function readViewPart({ text, int, real }: Numbers, kind: ViewPart['kind']): ViewPart {
  const [name = 'data'] = repeat(countLine(text), () => unquote(text.line()))
  const [time] = repeat(countLine(text), () => text.number())
  const [step, components, count] = repeat(countLine(text), () => text.number())
  text.line()
  if (!(Number.isInteger(components) && components >= 1 && components <= LIMITS.components))
    throw text.fault(`The view "${name}" has ${components} components.`)
  if (!Number.isFinite((time ?? 0) + step))
    throw text.fault(`The view "${name}" has the time ${time} at step ${step}.`)
  const ids = new Float64Array(text.claim(count))
  const ends = new Float64Array(count)
  const values: number[] = []
  for (let k = 0; k < count; k++) {
    ids[k] = int()
    const nodes = kind === 'element node' ? text.claim(int()) : 1
    for (let left = nodes * components; left > 0; left--) values.push(real())
    ends[k] = values.length
  }
  return { name, kind, time, step, components, ids, ends, values: Float64Array.from(values) }
}
