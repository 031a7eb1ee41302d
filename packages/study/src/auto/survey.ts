import { decodeStates, encodeStates } from '@subspan/basis'
import { BASIS, type Basis, type PartSpec, savedCount, splitGrid, stateAt } from '@subspan/core'
import { column, fromColumns, type Matrix, matrix } from '@subspan/linalg'
import { bothErrors, type Misses, missesOf, pooled } from '../errors/variation'
import { runWithin } from '../rom/windows'
import { MODES, stepsOf } from './candidate'
import { type Errors, largestErrors, scoreOf } from './goal'
import type { Setting } from './trials'

/** The smallest basis whose best fit is close enough; if there is none, the largest that helps. */
export interface Fit {
  readonly modes: number
  /** Of the best fit to the validation runs. */
  readonly errors: Errors
  readonly score: number
}

/** The share of the goal that the basis may use up. The rest is left to the dynamics. */
const BASIS_SHARE = 0.45
const STEP_SHARE = 0.2
const WINDOW_COUNTS = [1, 4, 10, 25]
const LEAST_SAVES_IN_WINDOW = 4
/** A decomposition costs the square of the smaller side of its snapshots; more windows keep that below this. */
const LARGEST_SIDE = 800

/** Finds basis sizes from projection errors, before any model is trained. */
export class Survey {
  /** The counts of windows that the saved steps allow and that can be afforded, rising. */
  readonly windowCounts: readonly number[]
  private readonly known = new Map<string, Fit>()

  constructor(private readonly setting: Setting) {
    const { study, train, model } = setting
    const saves = savedCount(study.grid)
    // Data that end early leave a later window without snapshots.
    const isWhole = train[0].times.length >= saves
    const allowed = WINDOW_COUNTS.filter(
      (count) => count === 1 || (isWhole && count * LEAST_SAVES_IN_WINDOW < saves),
    )
    const affordable = allowed.filter(
      (count) => Math.min(model.size, (train.length * saves) / count) <= LARGEST_SIDE,
    )
    this.windowCounts = affordable.length > 0 ? affordable : allowed.slice(-1)
  }

  /** Bisects `MODES`, since the error falls with the size. */
  async fit(basis: PartSpec, windows: number, share = BASIS_SHARE): Promise<Fit> {
    let [low, high] = [0, MODES.length - 1]
    let fit = await this.fitOf({ ...basis, modes: MODES[high] }, windows)
    // Where the goal is out of reach, modes beyond those that still help are of no use.
    const wanted = Math.max(share, 1.05 * fit.score)
    while (low < high) {
      const middle = (low + high) >> 1
      const next = await this.fitOf({ ...basis, modes: MODES[middle] }, windows)
      if (next.score <= wanted) [high, fit] = [middle, next]
      else low = middle + 1
    }
    return fit
  }

  /** Of the longest step between whose ends the solution is still close to linear. */
  coarseness(windows: number): number {
    const { grid } = this.setting.study
    let coarseness = 0
    while (!grid.steady) {
      const steps = stepsOf({ coarseness: coarseness + 2, windows }, grid)
      if (steps >= stepsOf({ coarseness, windows }, grid)) break
      if (steps < savedCount(grid) && this.interpolationScore(steps) > STEP_SHARE) break
      coarseness += 2
    }
    return coarseness
  }

  private async fitOf(spec: PartSpec & { modes: number }, windows: number): Promise<Fit> {
    const key = JSON.stringify([spec, windows])
    const fit = this.known.get(key) ?? (await this.project(spec, windows))
    this.known.set(key, fit)
    return fit
  }

  private async project(spec: PartSpec & { modes: number }, windows: number): Promise<Fit> {
    const { registry, model, study, train, validation, spread, goal } = this.setting
    const { linalg } = registry.services
    const method = await registry.create(BASIS, spec)
    const misses: Misses[][] = validation.map(() => [])
    for (const part of splitGrid(study.grid, windows)) {
      const basis: Basis = method.train({
        model,
        runs: train.map((run) => runWithin(run, part, 1)),
      })
      for (const [i, run] of validation.entries()) {
        const fitted = (_times: Float64Array, exact: Matrix): Matrix =>
          decodeStates(linalg, basis, encodeStates(linalg, basis, exact, run), run)
        misses[i].push(missesOf(model.fields, runWithin(run, part, 0), fitted))
      }
    }
    const errors = largestErrors(misses.map((parts) => bothErrors(spread, pooled(parts))))
    return { modes: spec.modes, errors, score: scoreOf(goal, errors) }
  }

  /** Of a training run, kept at the ends of so many steps alone. */
  private interpolationScore(steps: number): number {
    const {
      model,
      study: { grid },
      train,
      spread,
      goal,
    } = this.setting
    const run = train[train.length >> 1]
    const step = (grid.step * grid.steps) / steps
    const misses = missesOf(model.fields, run, (times) => {
      const states = matrix(model.size, times.length)
      for (const [j, time] of times.entries()) {
        const place = Math.min(steps - 1, Math.floor((time - grid.start) / step))
        const ends = Float64Array.of(place, place + 1).map((k) => grid.start + k * step)
        const kept = {
          times: ends,
          states: fromColumns(Array.from(ends, (end) => stateAt(run, end))),
        }
        stateAt(kept, time, column(states, j))
      }
      return states
    })
    return scoreOf(goal, bothErrors(spread, misses))
  }
}
