// `predict --into CASE`: the predicted fields as time folders of an OpenFOAM case.
import { lstatSync } from 'node:fs'
import { join } from 'node:path'
import { describeFailure, GRIDDED_FIELD, InputError, type Logger, readColumn } from '@subspan/core'
import { type PredictedState, type TimeFolders, timeFolders } from '@subspan/io/internal'
import type { Prediction, ReducedModel } from '@subspan/study'
import { folderSource, writeTogether } from '@subspan/study/node/internal'
import type { Solution } from './output/solution-files'

interface IntoRequest {
  readonly into: string
  readonly force?: boolean
  /** Whether the user chose the times of the solution. If not, its last is taken. */
  readonly hasTimes: boolean
}

/** Time folders that are ready to be written. */
interface Restart {
  readonly folders: readonly string[]
  readonly warnings: readonly string[]
  write(logger: Logger): Promise<void>
}

function restartOf(into: string, plan: TimeFolders): Restart {
  const folders = plan.names.map((name) => join(into, name))
  const warnings = plan.warnings.map((warning) => `${into}: ${warning}`)
  return {
    folders,
    warnings,
    async write(logger) {
      await writeTogether(into, {}, async (files) => {
        for (const name of plan.stale) files.omit(name)
        for (const [name, bytes] of plan.files) await files.write(name, bytes)
      })
      logger.note(`The fields are in ${folders.join(', ')}`)
      for (const note of plan.notes) logger.note(note)
      for (const warning of warnings) logger.warn(warning)
    },
  }
}

function statesToWrite(
  rom: ReducedModel,
  { times, states }: Solution,
  hasTimes: boolean,
): PredictedState[] {
  const columns = hasTimes ? [...times.keys()] : [times.length - 1]
  const { steady } = rom.data.case.rom.grid
  return columns.map((j) => ({ time: steady ? undefined : times[j], state: readColumn(states, j) }))
}

/** Makes every check, and writes nothing. */
export function prepareRestart(
  rom: ReducedModel,
  { failure }: Prediction,
  solution: Solution,
  { into, force, hasTimes }: IntoRequest,
): Restart {
  const gridded = GRIDDED_FIELD.of(rom.model)
  if (!gridded)
    throw new InputError("This model has no mesh to pair with the case's.", {
      file: '--into',
      fix: 'Fit it to OpenFOAM cases, or to files exported from them.',
    })
  if (failure)
    throw new InputError(`The run ${describeFailure(failure)}, so nothing was written.`, {
      file: '--into',
      fix: 'Give an earlier --end, or leave --into out to see the states before that.',
    })
  const plan = timeFolders(folderSource(into), gridded, statesToWrite(rom, solution, hasTimes))
  const taken = [...plan.files.keys(), ...plan.stale]
    .map((name) => join(into, name))
    .find((path) => lstatSync(path, { throwIfNoEntry: false }))
  if (!taken || force) return restartOf(into, plan)
  throw new InputError(`${taken} exists, so nothing was written.`, {
    fix: 'Give --force to replace it, or predict into a copy of the case.',
  })
}
