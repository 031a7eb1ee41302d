import { type ParameterValues, readContent, withinFile } from '@subspan/core'
import { type Prediction, predictTable, type ReducedModel } from '@subspan/study'
import { tablePoints, unknownsOf } from '@subspan/study/internal'
import { writeTogether } from '@subspan/study/node/internal'
import type { ExitStatus } from './exit'
import type { CommonFlags } from './flags'
import { argumentOpener } from './open-argument'
import { historiesWithin, type View } from './output/prediction-view'
import { PREDICTION_FILES, type Scene } from './output/solution-files'
import { printSweep, writeSweep } from './output/sweep-results'
import type { Session } from './session'
import type { TableFlags } from './snapshot-flags'

interface TableRequest {
  readonly file: string
  /** Values for the parameters that the table leaves out. */
  readonly parameters: ParameterValues
  readonly folder: string
  readonly scene?: Scene
  readonly view: View
}

/** Threads take some tenths of a second to start, which a table of less work does not repay. */
const WORTH_SPREADING_MS = 2000
/** Until then, the time of a row is mostly the compiler's. */
const TRIAL_MS = 300

/** Predicts each row. Unless a flag says where, it starts here, and spreads the rest if that pays. */
async function predictRows(
  { registry, executor }: Session,
  flags: CommonFlags,
  rom: ReducedModel,
  points: readonly ParameterValues[],
): Promise<Prediction[]> {
  const start = performance.now()
  const done: Prediction[] = []

  function staysHere(): boolean {
    if (flags.executor) return false
    const left = points.length - done.length
    if (executor.concurrency === 1 || left === 1) return true
    if (flags.jobs) return false
    const spent = performance.now() - start
    return (
      done.length === 0 || spent < TRIAL_MS || (spent / done.length) * left < WORTH_SPREADING_MS
    )
  }

  while (done.length < points.length && staysHere()) done.push(rom.predict(points[done.length]))
  const rest = points.slice(done.length)
  return done.concat(await predictTable(registry, rom.data, rest, { executor }))
}

/** Runs a saved model at each row of a table, and writes and prints the results. */
export async function predictTableFile(
  session: Session,
  flags: CommonFlags & TableFlags,
  rom: ReducedModel,
  { file, parameters, folder, scene, view }: TableRequest,
): Promise<ExitStatus> {
  const table = readContent(await argumentOpener(session.registry, flags)(file), 'table')
  const defaults = { ...rom.model.parameters, ...parameters }
  const points = withinFile(file, () => tablePoints(table, defaults))
  const predictions = await predictRows(session, flags, rom, points)
  await writeTogether(folder, PREDICTION_FILES, (files) =>
    writeSweep(files, rom, predictions, view, scene),
  )
  const shown = predictions.map((prediction) => ({
    ...prediction,
    ...historiesWithin(prediction, view),
  }))
  return printSweep(flags, session.logger, shown, {
    unknowns: unknownsOf(rom.model),
    out: folder,
  })
}
