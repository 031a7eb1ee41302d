import {
  InputError,
  type ProjectedSystem,
  type TimeGrid,
  type TrainingRun,
  type TransformTraining,
} from '@subspan/core'
import { type Backend, dot, type Matrix } from '@subspan/linalg'
import * as z from 'zod'
import { encodeStates } from '../coordinates'

/** The case keys of a stabilizer that calls `matchEnergy`. */
export const energyMatchOptions = {
  horizon: z
    .number()
    .min(1)
    .max(100_000)
    .default(10)
    .describe(
      "The reduced model's energy is averaged over this many times the training interval. Use 1 unless the flow is statistically steady.",
    ),
  tolerance: z
    .number()
    .positive()
    .default(1e-3)
    .describe('The relative difference of the mean energies at which the search stops.'),
}

export interface EnergyMatch {
  /** What is varied, for the report. */
  readonly label: string
  /** The system at one value of it. */
  systemAt(value: number): ProjectedSystem
  /** The mean energy of this system's coordinates in the training runs is the target. */
  readonly reference: ProjectedSystem
  /** The value that changes nothing. */
  readonly neutral: number
  /** The far ends to try in turn, until one is beyond the target. */
  limits(hasTooMuch: boolean): readonly number[]
  readonly horizon: number
  readonly tolerance: number
}

export interface MatchedEnergy {
  readonly value: number
  readonly system: ProjectedSystem
  /** The mean energy over its target; infinite if a run failed. */
  readonly ratio: number
  readonly rounds: number
  readonly converged: boolean
}

const MOST_ROUNDS = 40

/**
 * Refuses a grid on which `matchEnergy` cannot work.
 *
 * @param label - What the search would vary.
 */
export function checkEnergyMatch(grid: TimeGrid, label: string): void {
  if (!grid.steady) return
  throw new InputError('A steady solve has no mean energy to match.', {
    fix: `Give the ${label} as a number.`,
  })
}

/**
 * Bisects until the reduced model holds the mean energy q^T mass q of the training runs, or gives
 * the closest that it found. Balajewicz, Tezaur and Dowell, "Minimal subspace rotation on the
 * Stiefel manifold", eq. (19) and Algorithm 1.
 */
export function matchEnergy(
  linalg: Backend,
  { runs, grid, integrate, report }: TransformTraining,
  match: EnergyMatch,
): MatchedEnergy {
  checkEnergyMatch(grid, match.label)
  const { reference, tolerance } = match
  const longer = { ...grid, steps: Math.ceil(grid.steps * match.horizon) }
  const total = (energyOf: (run: TrainingRun) => number): number =>
    runs.reduce((sum, run) => sum + energyOf(run), 0)
  const meanEnergy = ({ operators }: ProjectedSystem, q: Matrix): number =>
    dot(q.data, linalg.multiply(operators.mass, q).data) / q.cols
  const target = total((run) =>
    meanEnergy(reference, encodeStates(linalg, reference.basis, run.states, run)),
  )
  const tried: { value: number; ratio: number }[] = []
  let best: Pick<MatchedEnergy, 'value' | 'ratio' | 'system'> | undefined
  const isMatched = (): boolean => best !== undefined && Math.abs(best.ratio - 1) < tolerance

  function hasTooMuchAt(value: number): boolean {
    const system = match.systemAt(value)
    const energy = total((run) => {
      const { states, failure } = integrate(system, run, longer)
      return failure ? Number.POSITIVE_INFINITY : meanEnergy(system, states)
    })
    const ratio = Number.isNaN(energy) ? Number.POSITIVE_INFINITY : energy / target
    tried.push({ value, ratio })
    if (!best || Math.abs(ratio - 1) < Math.abs(best.ratio - 1)) best = { value, ratio, system }
    return ratio > 1
  }

  let near = match.neutral
  const hasTooMuch = hasTooMuchAt(near)
  let far = match.limits(hasTooMuch).find((end) => isMatched() || hasTooMuchAt(end) !== hasTooMuch)
  let rounds = 0
  for (; far !== undefined && !isMatched() && rounds < MOST_ROUNDS; rounds++) {
    const middle: number = (near + far) / 2
    if (hasTooMuchAt(middle) === hasTooMuch) near = middle
    else far = middle
  }

  const finished = tried.filter(({ ratio }) => Number.isFinite(ratio))
  const [{ ratio: plain }] = tried
  const before = Number.isFinite(plain) ? `it is ${plain.toPrecision(3)}` : 'the model diverges'
  report({
    title: `Choice of the ${match.label}`,
    caption: `The reduced model's mean energy over that of the training runs; the aim is 1. Without this stabilizer ${before}. Runs that diverged are left out.`,
    x: { label: match.label },
    y: { label: 'Energy ratio', log: true },
    series: [
      {
        label: 'tried',
        style: 'points',
        x: Float64Array.from(finished, ({ value }) => value),
        y: Float64Array.from(finished, ({ ratio }) => ratio),
      },
    ],
  })
  return { ...(best as NonNullable<typeof best>), rounds, converged: isMatched() }
}
