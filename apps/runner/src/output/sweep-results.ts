import {
  describeFailure,
  type LargeMatrix,
  type Logger,
  readMatrix,
  savedCount,
} from '@subspan/core'
import { npyPieces } from '@subspan/io'
import { csvPieces } from '@subspan/io/internal'
import { matrix } from '@subspan/linalg'
import type { Prediction, ReducedModel } from '@subspan/study'
import { describeParameters } from '@subspan/study/internal'
import type { FileSet } from '@subspan/study/node/internal'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { doubtsOf, estimateColumns, trustColumns } from './estimate-columns'
import { historiesWithin, solutionWithin, type View } from './prediction-view'
import { outputRows, type Scene, writeSeries, writeVector } from './solution-files'
import { finalOutputs } from './solution-summary'
import { formatNumber, formatSeconds, formatTable, printResult } from './table'

const LISTED_WARNINGS = 10

/** The states of a prediction, and NaN in place of those that it did not reach. */
function paddedStates(states: LargeMatrix, count: number): Float64Array {
  const { data } = readMatrix(states)
  if (states.cols === count) return data
  const padded = new Float64Array(states.rows * count).fill(Number.NaN)
  padded.set(data)
  return padded
}

/** One row for each prediction. A figure that is not known is an empty cell. */
function trustTable(predictions: readonly Prediction[]): Iterable<string> {
  const names = [
    'row',
    ...Object.keys(predictions[0].parameters),
    'error',
    'upper',
    'verdict',
    'reasons',
  ]
  const rows = predictions.map(({ parameters, trust }, row) => [
    row,
    ...Object.values(parameters),
    trust.error ?? '',
    trust.upper ?? '',
    trust.verdict,
    trust.reasons.join(' '),
  ])
  return csvPieces(names, rows)
}

/**
 * Writes the predictions for the rows of a table. `states.npy` is rows x unknowns for a steady
 * model and rows x times x unknowns otherwise; one row's states are held at a time.
 */
export async function writeSweep(
  files: FileSet,
  rom: ReducedModel,
  predictions: readonly Prediction[],
  view: View,
  scene?: Scene,
): Promise<void> {
  const { unknowns } = rom.data
  const { grid } = rom.data.case.rom
  const histories = predictions.map((prediction) => historiesWithin(prediction, view))
  const longest = histories.reduce((a, b) => (b.times.length > a.times.length ? b : a))
  const count = grid.steady ? savedCount(grid) : longest.times.length

  function* states(part: 'states' | 'written'): Generator<Float64Array> {
    for (const prediction of predictions)
      yield paddedStates(solutionWithin(rom, prediction, view)[part], count)
  }

  function* outputs(): Generator<number[]> {
    for (const [row, prediction] of predictions.entries()) {
      const point = [row, ...Object.values(prediction.parameters)]
      for (const values of outputRows(histories[row])) yield [...point, ...values]
    }
  }

  const shape = [
    predictions.length,
    ...(grid.steady ? [] : [count]),
    view.entries?.length ?? unknowns,
  ]
  await files.write('states.npy', npyPieces(shape, states('written')))
  await writeVector(files, 'times.npy', longest.times)
  const names = [
    'row',
    ...Object.keys(predictions[0].parameters),
    'time',
    ...Object.keys(longest.outputs),
  ]
  await files.write('outputs.csv', csvPieces(names, outputs()))
  await files.write('trust.csv', trustTable(predictions))
  if (!scene) return
  if (grid.steady) {
    const all = matrix(unknowns, predictions.length)
    for (const [row, state] of [...states('states')].entries()) all.data.set(state, row * unknowns)
    const rowNumbers = Float64Array.from(predictions.keys())
    await writeSeries(files, 'states', scene, { times: rowNumbers, states: all })
    return
  }
  for (const [row, prediction] of predictions.entries())
    await writeSeries(files, `states-${row}`, scene, solutionWithin(rom, prediction, view))
}

/** What holds for every row is said once, and first. */
function noticesOf(predictions: readonly Prediction[]): string[] {
  const byRow = predictions.map((prediction) => [
    ...(prediction.failure ? [`The run ${describeFailure(prediction.failure)}.`] : []),
    ...doubtsOf(prediction),
  ])
  const common = byRow[0].filter(
    (notice) => byRow.length > 1 && byRow.every((own) => own.includes(notice)),
  )
  const own = byRow.flatMap((notices, row) =>
    notices.filter((notice) => !common.includes(notice)).map((notice) => `Row ${row}: ${notice}`),
  )
  return [...common.map((notice) => `Every row: ${notice}`), ...own]
}

/** Prints how the prediction for each row of a table ended. */
export function printSweep(
  flags: CommonFlags,
  logger: Logger,
  predictions: readonly Prediction[],
  extra: { readonly unknowns: number; readonly out: string },
): ExitStatus {
  const notices = noticesOf(predictions)
  for (const notice of notices.slice(0, LISTED_WARNINGS)) logger.warn(notice)
  if (notices.length > LISTED_WARNINGS)
    logger.warn(`There are ${notices.length - LISTED_WARNINGS} more; --json lists them all.`)
  const runs = predictions.map((prediction) => ({
    status: prediction.status,
    failure: prediction.failure,
    parameters: prediction.parameters,
    outputs: finalOutputs(prediction),
    trust: prediction.trust,
    estimate: prediction.estimate,
    seconds: { solve: prediction.seconds },
    warnings: doubtsOf(prediction),
  }))
  const status = runs.find(({ failure }) => failure)?.status ?? 'ok'
  const solve = predictions.reduce((sum, { seconds }) => sum + seconds, 0)
  const estimates = estimateColumns(runs)
  const trust = trustColumns(runs)
  printResult(flags, { status, seconds: { solve }, ...extra, runs }, () =>
    formatTable(
      [
        'row',
        'parameters',
        'status',
        ...trust.header,
        'solve',
        ...estimates.header,
        ...Object.keys(runs[0].outputs),
      ],
      runs.map((run, row) => [
        String(row),
        describeParameters(run.parameters),
        run.status,
        ...trust.cells[row],
        formatSeconds(run.seconds.solve),
        ...estimates.cells[row],
        ...Object.values(run.outputs).map((value) => formatNumber(value, 6)),
      ]),
    ),
  )
  logger.note(`Results are in ${extra.out}`)
  return status === 'ok' ? EXIT.done : EXIT.diverged
}
