import { allocate, damaged } from '../limits'
import type { Variable } from './case-file'
import { byPlace, type Part } from './geometry'
import { countOf, type Deferred, integer, type Records, unexpected } from './records'

// The EnSight User Manual, "EnSight Gold Variable File Format", with its undefined and partial values.

/** The values of a variable on the nodes of a part, or on its elements of one type. */
interface Run {
  /** The first of the part's nodes or elements that it is for. */
  readonly first: number
  readonly count: number
  readonly values: Deferred
  /** The value that stands for none. */
  readonly undefinedValue?: number
  /** The places that have values, from 1, if not all do. */
  readonly places?: Deferred
}

/** By the number of the part. */
export type VariableOutline = ReadonlyMap<number, readonly Run[]>

type Section = Part['sections'][number] & { readonly first: number }

function sectionsOf(part: Part, { location }: Variable): Section[] {
  if (location === 'point')
    return [
      { type: part.unstructured ? 'coordinates' : 'block', first: 0, count: part.counts.point },
    ]
  let end = 0
  return part.sections.map(({ type, count }) => {
    end += count
    return { type, count, first: end - count }
  })
}

function passRun(records: Records, section: Section, components: number, option?: string): Run {
  const { first, count } = section
  const undefinedValue = option === 'undef' ? records.defer('float32', 1)()[0] : undefined
  const given = option === 'partial' ? countOf(records) : count
  const places = option === 'partial' ? records.defer('int32', given) : undefined
  const values = records.defer('float32', given * components)
  return { first, count, undefinedValue, places, values }
}

export function outlineVariable(
  records: Records,
  variable: Variable,
  parts: readonly Part[],
): VariableOutline {
  const outline = new Map<number, Run[]>()
  records.line()
  for (let keyword = records.keyword(); keyword; ) {
    if (keyword !== 'part') throw unexpected(keyword, '"part"')
    const number = integer(records)
    const part = parts.find((other) => other.number === number)
    if (!part) throw damaged(`It has values for part ${number}, which the geometry lacks.`)
    const waiting = sectionsOf(part, variable)
    const runs: Run[] = []
    for (keyword = records.keyword(); keyword && keyword !== 'part'; keyword = records.keyword()) {
      const [type, option] = keyword.split(' ')
      const next = waiting.findIndex((section) => section.type === type)
      if (next < 0) throw unexpected(keyword, `the values of a section of "${part.name}"`)
      runs.push(passRun(records, waiting.splice(next, 1)[0], variable.components, option))
    }
    if (runs.length > 0) outline.set(number, runs)
  }
  if (outline.size === 0) throw damaged(`The file of "${variable.name}" holds no values.`)
  return outline
}

/** The values on `count` nodes or elements; NaN where the runs give none. */
export function readRuns(runs: readonly Run[], count: number, components: number): Float64Array {
  const out = allocate(count * components).fill(Number.NaN)
  for (const run of runs) {
    const values = byPlace(run.values(), components)
    const places = run.places?.()
    for (let k = 0; k < values.length / components; k++) {
      const place = places ? places[k] - 1 : k
      if (!(Number.isInteger(place) && place >= 0 && place < run.count))
        throw damaged(`A value is given for item ${place + 1} of ${run.count}.`)
      // The first component says whether a vector or tensor is defined.
      if (values[k * components] === run.undefinedValue) continue
      for (let c = 0; c < components; c++)
        out[(run.first + place) * components + c] = values[k * components + c]
    }
  }
  return out
}
