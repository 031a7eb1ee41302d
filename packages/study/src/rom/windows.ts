import {
  columnsBetween,
  type PartSpec,
  splitGrid,
  type TimeGrid,
  type TrainingRun,
} from '@subspan/core'
import type { RomRecipe } from './recipe'

/** The snapshots of a run that span a window, and `overlap` more at each end. Shares its memory. */
export function runWithin(
  run: TrainingRun,
  { start, step, steps }: TimeGrid,
  overlap: number,
): TrainingRun {
  const slack = 1e-6 * step
  const { parameters, initialState, times, states, outputs = {} } = run
  const atStart = times.findLastIndex((time) => time <= start + slack)
  const atEnd = times.findIndex((time) => time >= start + steps * step - slack)
  const first = Math.max(0, atStart - overlap)
  const end = atEnd < 0 ? times.length : Math.min(times.length, atEnd + 1 + overlap)
  return {
    parameters,
    initialState,
    times: times.subarray(first, end),
    states: columnsBetween(states, first, end),
    outputs: Object.fromEntries(
      Object.entries(outputs).map(([name, values]) => [name, values.subarray(first, end)]),
    ),
  }
}

/** Cuts a grid at the inner saved steps nearest to these rising times. */
export function cutGrid(grid: TimeGrid, times: readonly number[]): TimeGrid[] {
  const { start, step, steps, saveEvery } = grid
  const lastInner = Math.ceil(steps / saveEvery) - 1
  const nearest = (time: number): number =>
    saveEvery * Math.min(lastInner, Math.max(1, Math.round((time - start) / (step * saveEvery))))
  const cuts = [0, ...times.map(nearest), steps]
  return cuts
    .slice(1)
    .map((cut, i) => ({ ...grid, start: start + cuts[i] * step, steps: cut - cuts[i] }))
}

/** The windows as the case gives them; equal ones if a detector is yet to place them. */
export function plannedGrids({ grid, windows }: RomRecipe): TimeGrid[] {
  const { at, count } = windows
  return at && !('detector' in at) ? cutGrid(grid, at) : splitGrid(grid, count)
}

export function windowBasis({ basis, windows }: RomRecipe, window: number): PartSpec {
  return windows.modes ? { ...basis, modes: windows.modes[window] } : basis
}
