import { type Model, type Registry, STATISTICS, stateAt } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import { diagnoser } from '../diagnosis/diagnose'
import type { FullRun } from '../results/simulation'
import type { Baseline, RomResult, RunSummary, SolutionExcerpt } from '../results/study'
import { fastestOf, type Timed, timed } from '../simulation/timing'
import { compare } from './compare'
import { fillMissing } from './missing'
import type { Prediction } from './prediction'
import { loadRom, type ReducedModel } from './reduced-model'
import type { TrainedRom } from './train-model'

/** How much of each solution the report gets. */
const FRAMES = 4
export const TESTS_SHOWN = 4

/** Saved times that cut the run into equal parts; the last is its end. */
function frameTimes({ times }: FullRun): Float64Array {
  const positions = Array.from({ length: FRAMES }, (_, i) =>
    Math.ceil(((i + 1) * (times.length - 1)) / FRAMES),
  )
  return Float64Array.from(new Set(positions), (position) => times[position])
}

export function excerptOfFull(model: Model, full: FullRun): SolutionExcerpt {
  const at = frameTimes(full)
  return {
    frameTimes: at,
    frames: fillMissing(
      model,
      fromColumns(Array.from(at, (time) => stateAt(full, time))),
      Number.NaN,
    ),
    times: full.times,
    outputs: full.outputs,
  }
}

function excerptOfReduced(
  rom: ReducedModel,
  prediction: Prediction,
  full: FullRun,
  reached: Float64Array,
): SolutionExcerpt {
  const at = frameTimes(full).filter((time) => reached.includes(time))
  const last = prediction.times.slice(-1)
  return {
    frameTimes: at,
    frames: rom.states(prediction, at),
    times: prediction.times,
    outputs: prediction.outputs,
    ...(prediction.failure && last.length > 0 && { lastState: rom.states(prediction, last).data }),
  }
}

/** A full run to test against, with what plain interpolation makes of it. */
export interface TestRun {
  readonly full: FullRun
  readonly baseline: Baseline
}

/** Timed as the full model is: from setting the parameters to the written-out trajectory and outputs. */
function timePrediction(registry: Registry, rom: ReducedModel, full: FullRun): Timed<Prediction> {
  return fastestOf(() => {
    const { result, seconds } = timed(registry, () => {
      const prediction = rom.predict(full.parameters)
      // Reading them writes out the histories that were put off.
      void prediction.outputs
      return prediction
    })
    return { result, seconds: seconds - (result.estimate?.seconds ?? 0) }
  })
}

/** A block at a time, so that the states of a long run need not fit in memory. */
function timeStates(registry: Registry, rom: ReducedModel, prediction: Prediction): number {
  const { times } = prediction
  const width = Math.max(8, Math.ceil(2 ** 20 / rom.data.unknowns))
  const rebuild = (): void => {
    for (let first = 0; first < times.length; first += width)
      rom.states(prediction, times.subarray(first, first + width))
  }
  return Math.min(timed(registry, rebuild).seconds, timed(registry, rebuild).seconds)
}

function gains(
  seconds: RunSummary['seconds'],
  finished: boolean,
): Pick<RunSummary, 'speedup' | 'breakEven'> {
  const { full, offline, evidence, online } = seconds
  if (!finished || full === 0) return { speedup: null, breakEven: null }
  const breakEven = full > online ? Math.ceil((offline + evidence) / (full - online)) : null
  return { speedup: full / online, breakEven }
}

/** Loads a trained model, as a user would, and measures it against the full runs. */
export async function assess(
  registry: Registry,
  trained: TrainedRom,
  tests: readonly TestRun[],
  spent: Pick<RunSummary['seconds'], 'offline' | 'evidence'>,
): Promise<RomResult> {
  const { data, charts } = trained
  const windows = data.windows.map(({ grid, basis, projection }) => ({
    grid,
    spectra: basis.spectra,
    sampleRows: projection.sampleRows,
  }))
  const modes = Math.max(...data.windows.map(({ basis }) => basis.modes.cols))
  const samples = Math.max(...windows.map(({ sampleRows }) => sampleRows?.length ?? 0)) || null
  const rom = await loadRom(registry, data, { oneThread: true })
  try {
    const diagnose = diagnoser(registry, rom)
    const runs: RomResult['runs'][number][] = []
    for (const [index, { full, baseline }] of tests.entries()) {
      const { result: prediction, seconds: online } = timePrediction(registry, rom, full)
      const { parameters, status, failure, iterations, limited } = prediction
      const { error, history, largestFit } = compare(
        registry.services.linalg,
        rom,
        prediction,
        full,
      )
      const diagnosis = await diagnose(prediction, largestFit)
      const seconds = {
        full: full.seconds,
        ...spent,
        online,
        states: timeStates(registry, rom, prediction),
      }
      const sumUp = !failure && STATISTICS.of(rom.model)
      const statistics = sumUp && {
        full: sumUp(full.times, full.outputs),
        reduced: sumUp(prediction.times, prediction.outputs),
      }
      runs.push({
        summary: {
          rom: data.name,
          parameters,
          status,
          ...(failure && { failure }),
          ...(diagnosis && { diagnosis }),
          error,
          baseline,
          ...(prediction.estimate && { estimate: prediction.estimate }),
          ...(statistics && { statistics }),
          seconds,
          ...gains(seconds, !failure),
          modes,
          samples,
          iterations,
          ...(prediction.timeParallel && { timeParallel: prediction.timeParallel }),
          ...(limited !== undefined && { limited }),
        },
        history,
        solution:
          index < TESTS_SHOWN ? excerptOfReduced(rom, prediction, full, history.times) : undefined,
      })
    }
    return { name: data.name, recipe: data.case.rom, windows, charts, runs }
  } finally {
    rom.dispose()
  }
}
