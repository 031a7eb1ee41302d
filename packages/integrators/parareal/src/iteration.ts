import type { Leg, TimedTrajectory, TimeGrid } from '@subspan/core'
import { column, distance, norm } from '@subspan/linalg'

/** A cheap estimate of the state at the end of an interval. */
export interface Propagator {
  /** Time steps that one call takes. */
  readonly cost: number
  /** Undefined if it fails. */
  across(interval: number, state: Float64Array): Float64Array | undefined
}

export interface Seeds {
  /** The first guess at each interval's starting state. */
  readonly starts: readonly Float64Array[]
  /** Time steps that they took. */
  readonly cost: number
  /** The propagator that made them, with its result on each interval but the last. */
  readonly sweep?: {
    readonly propagator: Propagator
    readonly ends: readonly (Float64Array | undefined)[]
  }
}

export interface PararealProblem {
  readonly intervals: readonly TimeGrid[]
  readonly tolerance: number
  readonly coarse: Propagator
  fine(legs: readonly Leg[]): TimedTrajectory[]
}

export interface PararealResult {
  /** The latest fine run of each interval, up to one that fails from its exact start. */
  readonly legs: readonly TimedTrajectory[]
  /** The largest relative jump between intervals, after each fine pass. */
  readonly jumps: readonly number[]
  /** Time steps on the critical path, given a processor for each interval. */
  readonly criticalSteps: number
  /** Linear solves of all fine runs. */
  readonly iterations: number
}

/** Seeds each interval from the one before. After a failure it keeps the state. */
export function sweep(propagator: Propagator, initial: Float64Array, count: number): Seeds {
  const starts = [initial]
  const ends: (Float64Array | undefined)[] = []
  for (let k = 0; k < count - 1; k++) {
    ends.push(propagator.across(k, starts[k]))
    starts.push(ends[k] ?? starts[k])
  }
  return { starts, cost: propagator.cost * (count - 1), sweep: { propagator, ends } }
}

function endOf({ states, failure }: TimedTrajectory): Float64Array | undefined {
  return failure ? undefined : column(states, states.cols - 1)
}

function jump(end: Float64Array | undefined, next: Float64Array): number {
  return end ? distance(end, next) / (norm(end) || 1) : Number.POSITIVE_INFINITY
}

/**
 * y_(k+1) = G(y_k) + F(old y_k) - G(old y_k), until the jumps F(y_k) - y_(k+1) are small.
 *
 * Carlberg, Brencher, Haasdonk and Barth, "Data-driven time parallelism via forecasting", eq. (2.4)
 * and Algorithm 1. Pass l starts interval l from the serial solution, so it always ends. A failure
 * from any later start may be the guess's fault, and only costs that interval its correction.
 */
export function parareal(problem: PararealProblem, seeds: Seeds): PararealResult {
  const { intervals, tolerance, coarse } = problem
  const last = intervals.length - 1
  const starts = [...seeds.starts]
  const legs: TimedTrajectory[] = []
  const jumps: number[] = []
  let estimates = seeds.sweep?.propagator === coarse ? [...seeds.sweep.ends] : undefined
  let criticalSteps = seeds.cost
  let iterations = 0

  /** Moves the starts after interval `exact`, which has just been run from the serial solution. */
  function correct(exact: number): void {
    if (!estimates) {
      estimates = starts.map((start, k) =>
        k > 0 && k < last ? coarse.across(k, start) : undefined,
      )
      // These are independent of one another, so they count once.
      if (last > 1) criticalSteps += coarse.cost
    }
    starts[exact + 1] = endOf(legs[exact]) ?? starts[exact + 1]
    for (let k = exact + 1; k < last; k++) {
      const [fine, before, now] = [endOf(legs[k]), estimates[k], coarse.across(k, starts[k])]
      starts[k + 1] =
        fine && before && now
          ? fine.map((value, i) => value + (now[i] - before[i]))
          : (fine ?? now ?? starts[k])
      estimates[k] = now
      criticalSteps += coarse.cost
    }
  }

  for (let pass = 0; ; pass++) {
    const open = intervals.slice(pass)
    const runs = problem.fine(open.map((grid, i) => ({ grid, state: starts[pass + i] })))
    legs.splice(pass, runs.length, ...runs)
    iterations += runs.reduce((sum, run) => sum + run.iterations, 0)
    criticalSteps += Math.max(...open.map(({ steps }) => steps))
    if (legs[pass].failure)
      return { legs: legs.slice(0, pass + 1), jumps, criticalSteps, iterations }
    const gaps = runs.slice(0, -1).map((run, i) => jump(endOf(run), starts[pass + i + 1]))
    jumps.push(Math.max(0, ...gaps))
    if (jumps[pass] <= tolerance && !legs[last].failure)
      return { legs, jumps, criticalSteps, iterations }
    correct(pass)
  }
}
