import { InputError, type ReducedTerm, type Registry, type TimeGrid } from '@subspan/core'
import type { RomData } from './data'
import { createOnlineParts } from './parts'

/** What a prediction is wanted for, beyond the times that its model saves. */
export interface PredictionTimes {
  /** Go on up to this time. */
  readonly end?: number
  /** A surrogate that evolves in time also gives its states at just these. It goes on up to the last. */
  readonly times?: readonly number[]
}

const MOST_STEPS = 1e7

const endOf = ({ start, steps, step }: TimeGrid): number => start + steps * step

/** Whether trained data hold the `load` of a `ReducedTerm`, which is a table over time. */
function holdsLoad(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false
  return Boolean((value as ReducedTerm).load?.times) || Object.values(value).some(holdsLoad)
}

/** Why a model knows nothing beyond its end, if it does not. */
async function limitOf(
  registry: Registry,
  { case: study, windows }: RomData,
): Promise<string | undefined> {
  const { projection, integrator } = await createOnlineParts(registry, study.rom)
  if (projection.followsGrid) return undefined
  if (projection.oneShot) return 'it is reduced in time as well'
  if (integrator.parallelLegs || windows.some((window) => window.integrator !== undefined))
    return 'its integrator was trained for its times'
  return holdsLoad(windows.map((window) => window.projection))
    ? 'its forcing was projected at its times'
    : undefined
}

/** Its last window goes on at its own step. An estimator knows only the times that it was trained for. */
function continued(data: RomData, end: number): RomData {
  const { estimator: _, evidence, windows, ...rest } = data
  const last = windows[windows.length - 1]
  const more = Math.ceil((end - endOf(last.grid)) / last.grid.step - 1e-3)
  if (more > MOST_STEPS)
    throw new InputError(`That is over ${MOST_STEPS} steps.`, { fix: 'Give an earlier time.' })
  const longer = (grid: TimeGrid): TimeGrid => ({ ...grid, steps: grid.steps + more })
  const { rom } = data.case
  const forecast = evidence?.forecast ?? { from: endOf(rom.grid), checked: evidence?.forecastCheck }
  return {
    ...rest,
    case: { ...data.case, rom: { ...rom, grid: longer(rom.grid) } },
    windows: windows.with(-1, { ...last, grid: longer(last.grid) }),
    ...(evidence && { evidence: { ...evidence, forecast } }),
  }
}

/**
 * A trained model for other times, to give to `loadRom`. Its `trust` allows for the forecast.
 *
 * @throws InputError if the model is steady, or cannot reach those times.
 */
export async function retimeRom(
  registry: Registry,
  data: RomData,
  { end, times = [] }: PredictionTimes,
): Promise<RomData> {
  const { grid } = data.case.rom
  const wanted = end === undefined ? times : [...times, end]
  if (wanted.length === 0) return data
  if (grid.steady) throw new InputError('A steady model has no time.', { fix: 'Leave it out.' })
  const slack = 1e-3 * grid.step
  if (!wanted.every((time) => time >= grid.start - slack))
    throw new InputError(`The model starts at t = ${grid.start}.`, { fix: 'Give a later time.' })
  const askedTimes = Float64Array.from(new Set(times)).sort()
  const asked = { ...data, windows: data.windows.map((window) => ({ ...window, askedTimes })) }
  const last = Math.max(...wanted)
  if (last <= endOf(grid) + slack) return asked
  const limit = await limitOf(registry, data)
  if (!limit) return continued(asked, last)
  throw new InputError(
    `The model ends at t = ${Number(endOf(grid).toPrecision(8))}, since ${limit}.`,
    {
      fix: 'Train it again with a later "end".',
    },
  )
}
