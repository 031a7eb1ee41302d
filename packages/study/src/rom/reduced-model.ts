import {
  COMPUTED_START,
  type DeferredTrajectory,
  InputError,
  limiterOf,
  MODEL,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Registry,
  type Trajectory,
} from '@subspan/core'
import { addScaled, column, type Matrix, matrix, type Operator } from '@subspan/linalg'
import { completeParameters } from '../case/points'
import { timed } from '../simulation/timing'
import type { RomData } from './data'
import { loadEstimator } from './estimate'
import { limitedOutput } from './limited-output'
import { loadWindow } from './online-window'
import { createOnlineParts } from './parts'
import { type Histories, joinWindows, onDemand, type Prediction, rebuildStates } from './prediction'
import { type WorkingVariables, workingVariables } from './variables'
import { windowSystem } from './window-system'

export interface ReducedModel {
  readonly data: RomData
  /** The full model, for its fields, parameters and geometry. */
  readonly model: Model
  /** What the bases in `data` span. */
  readonly variables: WorkingVariables
  /** Parameters left out take the values in the case's `model`. */
  predict(parameters?: ParameterValues): Prediction
  /** Rebuilds full states, one to a column, at the prediction's own times or at other rising ones. */
  states(prediction: Prediction, times?: Float64Array): Matrix
  /** The guess that a steady prediction started from, as if that were the answer. */
  guessOf(prediction: Prediction): Prediction | undefined
  dispose(): void
}

export interface LoadOptions {
  /** Leaves the registry's threads unused, as a timing for a speed-up must. */
  readonly oneThread?: boolean
}

const ONLINE_KINDS = ['model', 'projection', 'integrator', 'stabilizer', 'estimator']

/** Builds the online model from trained data and the registered providers, and from nothing else. */
export async function loadRom(
  registry: Registry,
  data: RomData,
  { oneThread = false }: LoadOptions = {},
): Promise<ReducedModel> {
  requireProviders(registry, data)
  const { linalg } = registry.services
  const parts = await createOnlineParts(registry, data.case.rom)
  const full = await registry.create(MODEL, data.case.model)
  if (data.initialState?.length === full.size) COMPUTED_START.of(full)?.restore(data.initialState)
  const variables = workingVariables(full, parts.stabilizers)
  const { model } = variables
  if (model.size !== data.unknowns) {
    model.dispose?.()
    throw new InputError(
      `The model has ${model.size} unknowns, and had ${data.unknowns} in training.`,
      { fix: 'Train the reduced model again.' },
    )
  }
  const outputs = (OUTPUTS.of(model)?.() ?? []).map((output) =>
    limitedOutput(output, model, parts.stabilizers),
  )
  const limits = parts.stabilizers.some(({ limit }) => limit)
  const { parallelLegs } = parts.integrator
  const threads = oneThread ? undefined : registry.services.threads
  const pool = parallelLegs ? await threads?.open(data, parallelLegs) : undefined
  const windows = data.windows.map((window, position) =>
    loadWindow(
      linalg,
      window,
      windowSystem(registry, { parts, model, pool }, window, position),
      outputs,
    ),
  )
  const { dual, offset } = data.windows[0].basis
  const start = new Float64Array(dual.cols)
  const movers = model.initialStateParameters ?? Object.keys(model.parameters)
  const hasNonlinearOutput = outputs.some((output) => !('weights' in output))
  let encoder: Operator | undefined
  let startsAtDefault = false

  function initialStateAt(parameters: ParameterValues): Float64Array {
    const state = new Float64Array(model.size)
    model.setParameters(parameters)
    model.initialState(state)
    return state
  }

  /** The only online work of the full size, and only where a parameter moves the initial state. */
  function prepareStart(parameters: ParameterValues): void {
    const atDefault = movers.every((name) => parameters[name] === model.parameters[name])
    if (atDefault && startsAtDefault) return
    startsAtDefault = atDefault
    if (offset === 'initial') {
      if (outputs.length === 0) return
      const state = initialStateAt(parameters)
      for (const output of windows.flatMap((window) => window.outputs)) output.setOffset(state)
      return
    }
    if (windows[0].guesses) return
    const state = initialStateAt(parameters)
    addScaled(state, -1, offset)
    encoder ??= linalg.operator(dual)
    encoder.applyTransposed(state, start)
  }

  function solve(parameters: ParameterValues): Omit<Prediction, 'seconds' | 'warnings'> {
    prepareStart(parameters)
    const runs: (Trajectory | DeferredTrajectory)[] = []
    let state: Float64Array = start
    let stepsBefore = 0
    let limited = 0
    let timeParallel: Trajectory['timeParallel']
    let failure: Trajectory['failure']
    for (const [index, window] of windows.entries()) {
      const part = window.run(parameters, state)
      runs.push(part)
      if ('expand' in part) {
        state = part.last
      } else {
        timeParallel = part.timeParallel
        limited += part.limited ?? 0
        failure = part.failure && { ...part.failure, step: stepsBefore + part.failure.step }
        if (failure) break
        state = column(part.states, part.states.cols - 1)
      }
      stepsBefore += data.windows[index].grid.steps
    }
    return Object.assign(historiesOf(parameters, runs), {
      parameters,
      status: failure?.status ?? ('ok' as const),
      ...(failure && { failure }),
      iterations: runs.reduce((sum, { iterations }) => sum + iterations, 0),
      ...(limits && { limited }),
      ...(timeParallel && { timeParallel }),
    })
  }

  function historiesOf(
    parameters: ParameterValues,
    runs: readonly (Trajectory | DeferredTrajectory)[],
  ): Histories {
    const writeOut = (): Histories => {
      const coordinates = runs.map((part) => ('expand' in part ? part.expand() : part))
      const times = joinWindows(coordinates.map((part) => part.times))
      return { times, coordinates, outputs: outputsAlong(parameters, coordinates) }
    }
    if (!runs.some((part) => 'expand' in part)) return writeOut()
    return onDemand(() => {
      // Another prediction may have moved the outputs' offset since.
      prepareStart(parameters)
      return writeOut()
    })
  }

  function outputsAlong(
    parameters: ParameterValues,
    coordinates: readonly Trajectory[],
  ): Prediction['outputs'] {
    if (hasNonlinearOutput) model.setParameters(parameters)
    const histories = outputs.map(({ name }, i) => [
      name,
      joinWindows(coordinates.map((part, w) => windows[w].outputs[i].along(part))),
    ])
    return Object.fromEntries(histories)
  }

  function guessOf({ failure: _, ...prediction }: Prediction): Prediction | undefined {
    const { parameters } = prediction
    const { guess } = prediction.coordinates[0]
    if (!guess) return undefined
    prepareStart(parameters)
    const times = new Float64Array(1)
    const coordinates = [{ times, states: matrix(guess.length, 1, guess), iterations: 0 }]
    const outputs = outputsAlong(parameters, coordinates)
    return { ...prediction, status: 'ok', times, coordinates, outputs, iterations: 0 }
  }

  const withEstimate = await loadEstimator(registry, data, model)
  prepareStart(model.parameters)
  const rom: ReducedModel = {
    data,
    model: full,
    variables,
    predict(given = {}) {
      const parameters = completeParameters(model.parameters, given)
      const { result, seconds } = timed(registry, () => solve(parameters))
      const warnings = [...rangeWarnings(data, parameters), ...limiterWarnings(result)]
      // A spread would read the histories that were put off.
      return withEstimate(rom, Object.assign(result, { seconds, warnings }))
    },
    states(prediction, times = prediction.times) {
      const initial = initialStateAt(prediction.parameters)
      const states = rebuildStates(linalg, data, prediction, initial, times)
      const limit = limiterOf(parts.stabilizers, model)
      for (let j = 0; j < states.cols; j++) limit?.(column(states, j))
      return variables.toStates(states, prediction.parameters)
    },
    guessOf,
    dispose() {
      pool?.close()
      model.dispose?.()
    },
  }
  return rom
}

function requireProviders(registry: Registry, { providers }: RomData): void {
  const present = registry.providers()
  const missing = providers.find(
    ({ kind, id }) =>
      ONLINE_KINDS.includes(kind) &&
      !present.some((provider) => provider.kind === kind && provider.id === id),
  )
  if (!missing) return
  throw new InputError(
    `This model needs the ${missing.kind} "${missing.id}", from ${missing.plugin} ${missing.version}.`,
    {
      fix: 'If you trust that plugin, load it: with --plugin on the command line, or by passing it to createRegistry.',
    },
  )
}

function limiterWarnings({ limited }: Pick<Prediction, 'limited'>): string[] {
  return limited ? [`A limiter changed ${limited} of the states that were evaluated.`] : []
}

function rangeWarnings({ training }: RomData, parameters: ParameterValues): string[] {
  const warnings: string[] = []
  // Runs on every prediction, some of which take microseconds: it allocates nothing in range.
  for (const name in training.range) {
    const [low, high] = training.range[name]
    const value = parameters[name]
    if (value >= low && value <= high) continue
    const range =
      low === high
        ? `was ${low} in every training run`
        : `is outside the training range, ${low} to ${high}`
    warnings.push(
      `${name} = ${value} ${low === high ? `here, but ${range}` : range}; the result may be far off.`,
    )
  }
  return warnings
}
