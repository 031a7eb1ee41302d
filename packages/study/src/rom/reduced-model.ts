import { limiterOf } from '@subspan/basis'
import {
  COMPUTED_START,
  InputError,
  type LegPool,
  MODEL,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Registry,
} from '@subspan/core'
import { column, type Matrix } from '@subspan/linalg'
import { completeParameters } from '../case/points'
import { timed } from '../simulation/timing'
import { withTrust } from '../trust/verdict'
import type { RomData } from './data'
import { loadEstimator } from './estimate'
import { limitedOutput } from './limited-output'
import { fillMissing } from './missing'
import { loadWindow } from './online-window'
import { outputReader } from './outputs'
import { createOnlineParts, type OnlineParts } from './parts'
import { type Prediction, rebuildStates } from './prediction'
import { requireProviders } from './saved-providers'
import { guessOf, type OnlineModel, solve } from './solve'
import { loadStart } from './start'
import { type WorkingVariables, workingVariables } from './variables'
import { warningsOf } from './warnings'
import { windowSystem } from './window-system'

/** A trained model that is ready to predict. */
export interface ReducedModel {
  readonly data: RomData
  /** The full model, for its fields, parameters and geometry. */
  readonly model: Model
  /** What the bases in `data` span. */
  readonly variables: WorkingVariables
  /** Parameters left out take the values in the case's `model`. */
  predict(parameters?: ParameterValues): Prediction
  /** Rebuilds full states, one to a column, at the prediction's own times or at other rising ones. Missing entries are NaN. */
  states(prediction: Prediction, times?: Float64Array): Matrix
  /** The guess that a steady prediction started from, as if that were the answer. */
  guessOf(prediction: Prediction): Prediction | undefined
  /** Ends any threads and solver processes that it holds. */
  dispose(): void
}

export interface LoadOptions {
  /** Leaves the registry's threads unused, as a timing for a speed-up must. */
  readonly oneThread?: boolean
  /** How many numbers `trust` may rebuild, to look for an impossible state. @defaultValue 2^22 */
  readonly checkedEntries?: number
}

/**
 * Builds the online model from trained data and the registered providers, and from nothing else.
 *
 * @throws InputError if the registry lacks a provider that the model needs.
 */
export async function loadRom(
  registry: Registry,
  data: RomData,
  { oneThread = false, checkedEntries }: LoadOptions = {},
): Promise<ReducedModel> {
  requireProviders(registry, data)
  const parts = await createOnlineParts(registry, data.case.rom)
  const full = await registry.create(MODEL, data.case.model)
  let pool: LegPool | undefined

  function dispose(): void {
    pool?.close()
    full.dispose?.()
  }

  try {
    restoreTrainedModel(full, data)
    const { parallelLegs } = parts.integrator
    if (parallelLegs && !oneThread) pool = await registry.services.threads?.open(data, parallelLegs)
    return await assemble(registry, data, { parts, full, pool, dispose }, checkedEntries)
  } catch (error) {
    dispose()
    throw error
  }
}

function restoreTrainedModel(full: Model, { unknowns, initialState }: RomData): void {
  if (full.size !== unknowns) {
    throw new InputError(`The model has ${full.size} unknowns, and had ${unknowns} in training.`, {
      fix: 'Train the reduced model again.',
    })
  }
  if (initialState?.length === full.size) COMPUTED_START.of(full)?.restore(initialState)
}

interface Resources {
  readonly parts: OnlineParts
  readonly full: Model
  readonly pool?: LegPool
  dispose(): void
}

async function assemble(
  registry: Registry,
  data: RomData,
  { parts, full, pool, dispose }: Resources,
  checkedEntries?: number,
): Promise<ReducedModel> {
  const { linalg } = registry.services
  const variables = workingVariables(full, parts.stabilizers)
  const { model } = variables
  const outputs = (OUTPUTS.of(model)?.() ?? []).map((output) =>
    limitedOutput(output, model, parts.stabilizers),
  )
  const windows = data.windows.map((window, position) =>
    loadWindow(
      linalg,
      window,
      windowSystem(registry, { parts, model, pool }, window, position),
      outputs,
    ),
  )
  const withEstimate = await loadEstimator(registry, data, model)
  const online: OnlineModel = {
    start: loadStart(linalg, model, data, windows),
    windows,
    outputsAlong: outputReader(model, outputs, windows),
    limits: parts.stabilizers.some(({ limit }) => limit),
  }
  const isCentredOnStart = data.windows.some(({ basis }) => basis.offset === 'initial')
  const rom: ReducedModel = {
    data,
    model: full,
    variables,
    predict(given = {}) {
      const parameters = completeParameters(model.parameters, given)
      // The model refuses impossible values, which its sample or its projection may never see.
      model.setParameters(parameters)
      const { result, seconds } = timed(registry, () => solve(online, parameters))
      const warnings = warningsOf(data, result)
      // A spread would read the histories that were put off.
      return addTrust(withEstimate(rom, Object.assign(result, { seconds, warnings })))
    },
    states(prediction, times = prediction.times) {
      model.setParameters(prediction.parameters)
      const initial = new Float64Array(isCentredOnStart ? model.size : 0)
      if (isCentredOnStart) model.initialState(initial)
      const states = rebuildStates(linalg, data, prediction, initial, times)
      const limit = limiterOf(parts.stabilizers, model)
      for (let j = 0; j < states.cols; j++) limit?.(column(states, j))
      return fillMissing(full, variables.toStates(states, prediction.parameters), Number.NaN)
    },
    guessOf: (prediction) => guessOf(online, prediction),
    dispose,
  }
  const addTrust = withTrust(linalg, rom, checkedEntries)
  return rom
}
