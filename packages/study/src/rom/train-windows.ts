import { decodeStates, encodeStates } from '@subspan/basis'
import type {
  AffineMap,
  Basis,
  Chart,
  Hyperreduction,
  Model,
  Services,
  TrainedBasis,
  TrainingRun,
} from '@subspan/core'
import { addScaled, type Backend, column, matrix, norm } from '@subspan/linalg'
import { throttledAbortCheck } from '../simulation/abort'
import type { TrainedWindow } from './data'
import type { OnlineParts } from './parts'
import type { RomRecipe } from './recipe'
import { trainIntegrator } from './train-integrator'
import { coefficientSettles, costSettles } from './transient'
import { cutGrid, plannedGrids, runWithin } from './windows'

/** The steps of one time window, and the parts of the runs that it trains on. */
export interface TrainingWindow {
  readonly grid: RomRecipe['grid']
  readonly runs: readonly TrainingRun[]
}

interface WindowTraining {
  readonly parts: OnlineParts
  readonly model: Model
  readonly hyperreduction?: Hyperreduction
  readonly spans: readonly TrainingWindow[]
  readonly bases: readonly TrainedBasis[]
  /** Whether every run starts from one state, after a spin-up. */
  readonly sameStart: boolean
  readonly signal?: AbortSignal
}

/** Trains the projection and the integrator in each window, and joins each to the one before. */
export async function trainWindows(
  linalg: Backend,
  { parts, model, hyperreduction, spans, bases, sameStart, signal }: WindowTraining,
): Promise<{ windows: TrainedWindow[]; charts: Chart[] }> {
  const checkAbort = throttledAbortCheck(signal)
  const charts: Chart[] = []
  const windows: TrainedWindow[] = []
  for (const [index, window] of spans.entries()) {
    await checkAbort()
    const report = (chart: Chart): void => {
      charts.push(
        bases.length > 1 ? { ...chart, title: `${chart.title}, window ${index + 1}` } : chart,
      )
    }
    const training = { ...parts, ...window, model, basis: bases[index], hyperreduction, report }
    const projection = await parts.projection.train(training)
    const integrator = await trainIntegrator(linalg, parts, training, projection)
    const { extended: _, ...given } = bases[index]
    const basis = projection.basis ?? given
    const entry = sameStart
      ? fixedStart(linalg, basis, window.runs[0], projection.start)
      : projection.start
    const handover = index > 0 ? handoverBetween(linalg, windows[index - 1].basis, basis) : entry
    windows.push({
      grid: window.grid,
      basis,
      projection,
      ...(integrator !== undefined && { integrator }),
      ...(handover && { handover }),
      largestNorm: largestNorm(linalg, basis, window.runs),
    })
  }
  return { windows, charts }
}

/** A detector cuts where the last of the runs has settled. */
export function windowsOf(
  services: Services,
  recipe: RomRecipe,
  {
    model,
    integrator,
    runs,
  }: Pick<OnlineParts, 'integrator'> & { model: Model; runs: readonly TrainingRun[] },
): TrainingWindow[] {
  const { grid, windows } = recipe
  const { at } = windows
  let grids = plannedGrids(recipe)
  if (at && 'detector' in at) {
    const settled = runs.map((run) =>
      at.detector === 'cost'
        ? costSettles(integrator, model, run, grid.step)
        : coefficientSettles(services, model, run, at.field),
    )
    grids = cutGrid(grid, [Math.max(...settled)])
  }
  const last = runs[0].times[runs[0].times.length - 1]
  const isForecast = last < grid.start + (grid.steps - 1) * grid.step
  if (!at && isForecast && grids.length > 1) {
    // Each window needs snapshots, so the last one takes all that lies beyond them.
    const cuts = grids
      .slice(1)
      .map((_, k) => grid.start + ((k + 1) * (last - grid.start)) / grids.length)
    grids = cutGrid(grid, cuts)
  }
  return grids.map((part) => ({
    grid: part,
    runs: runs.map((run) => runWithin(run, part, windows.overlap)),
  }))
}

function handoverBetween(linalg: Backend, before: Basis, after: Basis): AffineMap {
  // Where both offsets are the initial state, they cancel whatever it is.
  const origin = { initialState: new Float64Array(before.modes.rows) }
  const offset = decodeStates(linalg, before, matrix(before.modes.cols, 1), origin)
  return {
    matrix: linalg.multiply(after.dual, before.modes, { transposeA: true }),
    shift: encodeStates(linalg, after, offset, origin).data,
  }
}

/** The map that takes any coordinates to those at which this run starts. */
function fixedStart(linalg: Backend, basis: Basis, run: TrainingRun, start?: AffineMap): AffineMap {
  const fit = encodeStates(linalg, basis, matrix(run.initialState.length, 1, run.initialState), run)
  const shift = start ? linalg.multiply(start.matrix, fit).data : fit.data
  if (start) addScaled(shift, 1, start.shift)
  return { matrix: matrix(fit.rows, fit.rows), shift }
}

function largestNorm(linalg: Backend, basis: Basis, runs: readonly TrainingRun[]): number {
  let largest = 0
  for (const run of runs) {
    const coordinates = encodeStates(linalg, basis, run.states, run)
    for (let j = 0; j < coordinates.cols; j++)
      largest = Math.max(largest, norm(column(coordinates, j)))
  }
  return largest
}
