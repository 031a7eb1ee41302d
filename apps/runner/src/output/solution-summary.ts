import {
  describeFailure,
  type Logger,
  type Model,
  STATISTICS,
  type TimeParallelRun,
} from '@subspan/core'
import type { Prediction, Simulation } from '@subspan/study'
import { describeParameters } from '@subspan/study/internal'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { correctedOutputs, estimateColumns, trustColumns } from './estimate-columns'
import { formatNumber, formatSeconds, formatTable, printResult } from './table'

type Solved = Pick<
  Simulation,
  'parameters' | 'failure' | 'times' | 'outputs' | 'seconds' | 'timeParallel'
> &
  Partial<Pick<Prediction, 'estimate' | 'trust'>>

/** A sentence with both speed-ups. */
export function describeTimeParallel(run: TimeParallelRun): string {
  const { intervals, threads, corrections, modelledSpeedup, measuredSpeedup } = run
  const counted = (count: number, noun: string): string =>
    `${count} ${noun}${count === 1 ? '' : 's'}`
  return `Parallel in time, after ${counted(corrections, 'correction')}: speed-up ${measuredSpeedup.toFixed(2)} measured on ${counted(threads, 'thread')}, ${modelledSpeedup.toFixed(2)} modelled on ${intervals}.`
}

/** Each output at the last saved time. */
export function finalOutputs({ outputs }: Solved): Record<string, number | null> {
  return Object.fromEntries(
    Object.entries(outputs).map(([name, values]) => [name, values.at(-1) ?? null]),
  )
}

/** Prints how a full or reduced run ended, with its outputs at the last saved time and their statistics. */
export function printSolution(
  flags: CommonFlags,
  logger: Logger,
  model: Model,
  solved: Solved,
  folder: string,
  extra: object = {},
): ExitStatus {
  const { parameters, failure, times, seconds, timeParallel } = solved
  const status = failure?.status ?? 'ok'
  const outputs = finalOutputs(solved)
  const statistics = STATISTICS.of(model)?.(times, solved.outputs)
  const figures = { ...outputs, ...correctedOutputs(solved), ...statistics }
  const estimates = estimateColumns([solved])
  const trust = trustColumns([solved])
  if (failure) logger.warn(`The run ${describeFailure(failure)}. The states before that are kept.`)
  printResult(
    flags,
    {
      status,
      failure,
      parameters,
      snapshots: times.length,
      outputs,
      statistics,
      trust: solved.trust,
      estimate: solved.estimate,
      seconds: { solve: seconds },
      timeParallel,
      out: folder,
      ...extra,
    },
    () =>
      formatTable(
        [
          'parameters',
          'status',
          ...trust.header,
          'snapshots',
          'solve',
          ...estimates.header,
          ...Object.keys(figures),
        ],
        [
          [
            describeParameters(parameters),
            status,
            ...trust.cells[0],
            String(times.length),
            formatSeconds(seconds),
            ...estimates.cells[0],
            ...Object.values(figures).map((value) => formatNumber(value, 6)),
          ],
        ],
      ),
  )
  if (timeParallel) logger.note(describeTimeParallel(timeParallel))
  logger.note(`Results are in ${folder}`)
  return failure ? EXIT.diverged : EXIT.done
}
