import {
  INTEGRATOR,
  InputError,
  type PartSpec,
  type Registry,
  STEADY_GRID,
  suggest,
  type TimeGrid,
  withinKey,
} from '@subspan/core'
import { DEFAULT_INTEGRATORS } from './defaults'
import { gridKeys, type SpinUpEntry, type TimeEntry } from './schema'

export interface Timing {
  readonly integrator: PartSpec
  readonly grid: TimeGrid
}

type Keys = Exclude<TimeEntry, string>

const ROUNDING = 1e-9

function keysOf(entry: TimeEntry): Keys {
  return typeof entry === 'string' ? { use: entry } : entry
}

function required<T>(value: T | undefined, key: string, example: string): T {
  if (value !== undefined) return value
  throw new InputError('This key is required.', {
    path: [key],
    fix: `Add it, as in "${key}: ${example}".`,
  })
}

/** Splits a `time` entry into the integrator and its grid. */
export async function resolveTime(registry: Registry, entry: TimeEntry): Promise<Timing> {
  const { step, end, start, saveEvery, ...options } = keysOf(entry)
  const part = { ...options, use: required(options.use, 'use', DEFAULT_INTEGRATORS.unsteady) }
  const valid = [
    'use',
    ...Object.keys(gridKeys),
    ...Object.keys(registry.provider(INTEGRATOR, part).options.shape),
  ]
  const unknown = Object.keys(options).find((key) => !valid.includes(key))
  if (unknown)
    throw new InputError('Unknown key.', { path: [unknown], fix: suggest(unknown, valid) })

  const integrator = registry.resolve(INTEGRATOR, part)
  const { scheme } = await registry.create(INTEGRATOR, integrator)
  if (scheme?.kind !== 'steady') {
    return {
      integrator,
      grid: timeGrid(
        registry,
        start ?? 0,
        required(end, 'end', '1'),
        required(step, 'step', '0.01'),
        saveEvery ?? 1,
      ),
    }
  }
  const stray = Object.entries({ step, end, start, saveEvery }).find(
    ([, value]) => value !== undefined,
  )
  if (stray)
    throw new InputError('A steady solve has no time steps.', {
      path: [stray[0]],
      fix: 'Remove this key.',
    })
  return { integrator, grid: STEADY_GRID }
}

function timeGrid(
  registry: Registry,
  start: number,
  end: number,
  wanted: number,
  saveEvery: number,
): TimeGrid {
  if (!(end > start))
    throw new InputError(`${end} is not after the start.`, {
      path: ['end'],
      fix: `Use more than ${start}.`,
    })
  const exact = (end - start) / wanted
  const steps = Math.ceil(exact * (1 - ROUNDING))
  if (steps > 2 ** 31)
    throw new InputError(`That makes ${steps} steps, and the limit is 2^31.`, {
      path: ['step'],
      fix: 'Use a longer step.',
    })
  const step = (end - start) / steps
  if (steps > exact * (1 + ROUNDING)) {
    registry.services.logger.note(
      `The step ${wanted} does not divide the time interval; using ${step.toPrecision(6)}.`,
    )
  }
  return { start, step, steps, saveEvery, steady: false }
}

/** A reduced model's own `time`, laid over the case's. It saves as often as the case where it can. */
export async function resolveOwnTime(
  registry: Registry,
  own: TimeEntry,
  inherited: Timing,
): Promise<Timing> {
  const keys = keysOf(own)
  const fixed = (['start', 'end'] as const).find(
    (key) => keys[key] !== undefined && !isCaseTime(keys[key], key, inherited.grid),
  )
  if (fixed)
    throw new InputError("A reduced model covers the case's time interval.", {
      path: [fixed],
      fix: 'Remove this key.',
    })
  const { start, step, steps, saveEvery, steady } = inherited.grid
  const options = keys.use ? {} : inherited.integrator
  const grid = steady ? {} : { start, end: start + steps * step, step }
  const timing = await resolveTime(registry, { ...options, ...grid, ...keys })
  if (steady !== timing.grid.steady) {
    throw new InputError(
      'One of the case and this reduced model is steady, and the other is not.',
      { fix: 'Remove this key.' },
    )
  }
  if (steady || keys.saveEvery) return timing
  const perSave = (saveEvery * step) / timing.grid.step
  const whole = Math.abs(perSave - Math.round(perSave)) < ROUNDING * perSave
  return { ...timing, grid: { ...timing.grid, saveEvery: whole ? Math.round(perSave) : 1 } }
}

/** A spin-up ends where the case starts, and saves its two ends alone. It may be a steady solve. */
export async function resolveSpinUp(
  registry: Registry,
  { duration, step, integrator: own }: SpinUpEntry,
  inherited: Timing,
): Promise<Timing> {
  const integrator = own
    ? withinKey(['integrator'], () => registry.resolve(INTEGRATOR, own))
    : inherited.integrator
  const { scheme } = await registry.create(INTEGRATOR, integrator)
  if (scheme?.kind === 'steady') {
    if (!duration && !step) return { integrator, grid: STEADY_GRID }
    throw new InputError('A steady solve has no time steps.', {
      path: [duration ? 'duration' : 'step'],
      fix: 'Remove this key.',
    })
  }
  const end = inherited.grid.start
  const start = end - required(duration, 'duration', '5')
  const wanted = required(step ?? (inherited.grid.step || undefined), 'step', '0.01')
  const grid = timeGrid(registry, start, end, wanted, 1)
  return { integrator, grid: { ...grid, saveEvery: grid.steps } }
}

function isCaseTime(time: number, key: 'start' | 'end', { start, step, steps }: TimeGrid): boolean {
  return (
    Math.abs(time - (key === 'start' ? start : start + steps * step)) <= ROUNDING * steps * step
  )
}
