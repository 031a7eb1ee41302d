const NUMBER = /(?:(?<=^|[=_ ])-)?\d+(?:\.\d+)?(?:e[+-]?\d+)?/gi
/** What is numbered, but not in time. */
const NO_STEP =
  /(^|[^a-z])(run|case|batch|chunk|fold|experiment|sample|sim|simulation|traj|trajectory|member|param|parameter|mu|re|block|zone|part|partition|patch|piece|proc|processor|rank|domain|region|level|layer|phase|mode|probe|species|component|mesh|grid)s?[^a-z]*$/i
const TIME_LABEL = /(^|[^a-z])(t|time)[^a-z\d]*$/i

/** One way to read a path as a state of a series. */
export interface StepName {
  /** The path with `*` for the step: the same for all states of a series. */
  readonly pattern: string
  /** The group or dataset that is the step. */
  readonly step: string
  readonly number: number
  /** The path without the step, such as `p` or `flow/p`. */
  readonly field: string
  /** Whether the number could as well count components, as in u1, u2, u3. */
  readonly isDoubtful: boolean
}

function stepAt(parts: readonly string[], index: number): StepName | undefined {
  const isLast = index === parts.length - 1
  // DOLFINx writes the time 0.5 as 0_5.
  const text = parts[index].replace(/^(\d+)_(\d+)$/, '$1.$2')
  const numbers = [...text.matchAll(NUMBER)]
  const labelled = numbers.find((match) => TIME_LABEL.test(text.slice(0, match.index)))
  const match = labelled ?? numbers.at(-1)
  if (!match) return undefined
  const [before, after] = [text.slice(0, match.index), text.slice(match.index + match[0].length)]
  if (NO_STEP.test(before.replace(/([a-z])([A-Z])/g, '$1 $2'))) return undefined
  // In `step_3_t=0.25` both numbers change, but in `CO2_003` the first is part of the name.
  const blank = isLast ? `${before}*${after}` : text.replace(NUMBER, '*')
  const stem = isLast
    ? (before.replace(TIME_LABEL, '') + after).replace(/^[\W_]+|[\W_]+$/g, '')
    : ''
  return {
    pattern: parts.with(index, blank).join('/'),
    step: parts.slice(0, index + 1).join('/'),
    number: Number(match[0]),
    field: parts.with(index, stem).filter(Boolean).join('/') || 'data',
    isDoubtful: isLast && !labelled && stem !== '' && /^\d$/.test(match[0]),
  }
}

/** The readings of a path such as /Step#0/p, /t=0.1/p, /p/0 or /p_000, from its outermost number on. */
export function stepNames(path: string): StepName[] {
  const parts = path.split('/')
  return parts.flatMap((_, index) => stepAt(parts, index) ?? [])
}
