import { fieldIndices, type Registry, type Services } from '@subspan/core'
import { column, distance, gather, type Matrix, matrix, norm } from '@subspan/linalg'
import { packArchive } from '../archive'
import type { RomData } from '../rom/data'
import { comparableStates } from '../rom/missing'
import type { Prediction } from '../rom/prediction'
import { loadRom, type ReducedModel } from '../rom/reduced-model'
import { expand, type LightBasis, type LightRom, type Sketch } from './format'
import { outputPins, type ParameterBounds, readPins, startPins } from './pins'
import { quantise } from './quantise'

/** How a light model departed from the whole one, at some of the training points. */
export interface Approximation {
  /** The largest error in a rebuilt field, as a share of that field's range. */
  readonly fieldError: number
  /** Outputs that are not reproduced to rounding. */
  readonly outputs: readonly string[]
}

export interface EncodedLightRom {
  readonly bytes: Uint8Array
  /** Absent if the model is stored whole. */
  readonly approximation?: Approximation
}

const BYTES = { storedWhole: 3e6, exactRows: 1.5e6, aim: 6e6 }
const TRIALS = 4
/** Tried in turn, while the model stays small enough. */
const TOLERANCES = [6e-3, 3e-3, 1e-3, 3e-4]
/** Of the rounded modes, from one tolerance to the next. */
const LEAST_GROWTH = 1.2
/** Of the tolerance, for the offsets: their largest entry may be far above the field's range. */
const OFFSET_SHARE = 0.1
/** No mode is taken for fainter than this share of the strongest, since the trials are few. */
const FAINTEST = 2e-3
const ROUNDING = 1e-11

function arraysIn(value: unknown, found = new Set<ArrayBufferView>()): Set<ArrayBufferView> {
  if (ArrayBuffer.isView(value)) return found.add(value)
  if (value && typeof value === 'object')
    for (const item of Object.values(value)) arraysIn(item, found)
  return found
}

function bytesIn(value: unknown): number {
  return [...arraysIn(value)].reduce((sum, { byteLength }) => sum + byteLength, 0)
}

/** The size of the part of a model that is needed to solve it, and so cannot be made lighter. */
export function onlineBytes({ windows }: RomData): number {
  return bytesIn(windows.map(({ projection }) => projection))
}

/** The largest size that each coordinate of a window reaches. */
function amplitudesIn(trials: readonly Prediction[], window: number, count: number): Float64Array {
  const amplitudes = new Float64Array(count)
  for (const { coordinates } of trials.filter(({ status }) => status === 'ok')) {
    for (const [k, value] of coordinates[window].states.data.entries()) {
      amplitudes[k % count] = Math.max(amplitudes[k % count], Math.abs(value))
    }
  }
  const floor = FAINTEST * Math.max(...amplitudes) || 1
  return amplitudes.map((amplitude) => Math.max(amplitude, floor))
}

function lighten(
  { linalg, random }: Services,
  { data, variables: { model } }: ReducedModel,
  bounds: ParameterBounds,
  trials: readonly Prediction[],
): LightRom {
  const { fields } = model
  const columns = data.windows.reduce((sum, { basis }) => sum + basis.modes.cols + 1, 0)
  const pins = outputPins(model, BYTES.exactRows / (8 * columns))
  const sketch = (a: Matrix, amplitudes: Float64Array, tolerance: number): Sketch => ({
    quantised: quantise(a, fields, amplitudes, tolerance),
    pinned: readPins(linalg, pins, a),
  })

  function firstDual(): LightBasis['dual'] {
    const { offset, dual } = data.windows[0].basis
    if (offset === 'initial') return undefined
    const start = startPins(linalg, model, offset, bounds, random(0))
    return start ? { pins: start, pinned: readPins(linalg, start, dual) } : dual
  }

  const dual = firstDual()
  const within = (tolerance: number): LightRom['windows'] =>
    data.windows.map((window, w) => {
      // The scale weights residuals in training; projections keep what they need of it.
      const { modes, offset, scale: _, ...others } = window.basis
      const keepsOffset = w === 0 || offset === 'initial'
      const basis = {
        ...others,
        modes: sketch(modes, amplitudesIn(trials, w, modes.cols), tolerance),
        offset: keepsOffset
          ? offset
          : sketch(matrix(offset.length, 1, offset), Float64Array.of(1), OFFSET_SHARE * tolerance),
        dual: w === 0 ? dual : undefined,
      }
      return { ...window, basis }
    })

  const sketchBytes = (windows: LightRom['windows']): number =>
    bytesIn(windows.map(({ basis }) => basis.modes))
  let windows = within(TOLERANCES[0])
  const room = Math.max(BYTES.aim / 3, BYTES.aim - bytesIn(windows) + sketchBytes(windows))
  for (const tolerance of TOLERANCES.slice(1)) {
    if (LEAST_GROWTH * sketchBytes(windows) > room) break
    const finer = within(tolerance)
    if (sketchBytes(finer) > room) break
    windows = finer
  }
  return { ...data, fields, pins, windows }
}

function agree(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && distance(a, b) <= ROUNDING * Math.max(norm(a), 1e-3)
}

/** Over the middle and the end of a prediction. */
function fieldError(whole: ReducedModel, light: ReducedModel, prediction: Prediction): number {
  const { times } = prediction
  const at = Float64Array.of(times[times.length >> 1], times[times.length - 1])
  const [exact, shown] = [whole, light].map((rom) => comparableStates(rom, prediction, at))
  const errors = whole.model.fields.map(fieldIndices).flatMap((entries) =>
    Array.from(at, (_, j) => {
      const [a, b] = [exact, shown].map((states) => gather(column(states, j), entries))
      let [low, high, error] = [Infinity, -Infinity, 0]
      for (let i = 0; i < a.length; i++) {
        low = Math.min(low, a[i])
        high = Math.max(high, a[i])
        error = Math.max(error, Math.abs(a[i] - b[i]))
      }
      return high - low > ROUNDING * Math.abs(high) ? error / (high - low) : 0
    }),
  )
  return Math.max(...errors)
}

/** Undefined if the light model does not find the same coordinates. */
function measure(
  whole: ReducedModel,
  light: ReducedModel,
  trials: readonly Prediction[],
): Approximation | undefined {
  const outputs = new Set<string>()
  let largest = 0
  for (const trial of trials.filter(({ status }) => status === 'ok')) {
    const again = light.predict(trial.parameters)
    const same = trial.coordinates.every(
      ({ states }, w) =>
        w in again.coordinates && agree(states.data, again.coordinates[w].states.data),
    )
    if (!same) return undefined
    for (const [name, values] of Object.entries(trial.outputs)) {
      if (!agree(values, again.outputs[name])) outputs.add(name)
    }
    largest = Math.max(largest, fieldError(whole, light, trial))
  }
  return { fieldError: largest, outputs: [...outputs] }
}

/**
 * A model in few bytes, for showing. Its modes are rounded, but for the rows and products that the
 * start and the outputs read, so that within `bounds` it predicts as the whole model does. A small
 * model, and one that solves with its whole modes, is stored as it is.
 */
export async function encodeLightRom(
  registry: Registry,
  rom: ReducedModel,
  bounds: ParameterBounds,
): Promise<EncodedLightRom> {
  const { data } = rom
  const whole = (): EncodedLightRom => ({ bytes: packArchive({ exact: data }) })
  const [{ basis, projection }] = data.windows
  if (bytesIn(data) <= BYTES.storedWhole || arraysIn(projection).has(basis.modes.data))
    return whole()

  const { points } = data.training
  const spread = Array.from({ length: TRIALS }, (_, i) =>
    Math.round((i * (points.length - 1)) / (TRIALS - 1)),
  )
  const trials = Array.from(new Set(spread), (i) => rom.predict(points[i]))
  if (trials.every(({ status }) => status !== 'ok')) return whole()
  const light = lighten(registry.services, rom, bounds, trials)
  const loaded = await loadRom(registry, expand(registry.services.linalg, light))
  try {
    const approximation = measure(rom, loaded, trials)
    return approximation ? { bytes: packArchive({ light }), approximation } : whole()
  } finally {
    loaded.dispose()
  }
}
