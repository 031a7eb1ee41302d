import { InputError, type Logger } from '@subspan/core'
import { latestSteps, RESTART_NOTE } from '../grid/steps'

/** The states of a series in the order of their times. */
export interface TimeOrder {
  readonly times: readonly number[]
  /** Where each is among those that were given. */
  readonly indices: readonly number[]
}

/** 0.1 in single precision is 0.1 again, and not 0.10000000149. */
function asWritten(time: number): number {
  const short = Number(time.toPrecision(7))
  return Math.fround(short) === time ? short : time
}

/** Sorts times. Of two states at one time the later wins, as after a restart. */
export function orderTimes(given: readonly number[], logger: Logger): TimeOrder {
  if (!given.every(Number.isFinite)) throw new InputError('One of its times is not a number.')
  const { times, places } = latestSteps(given.map(asWritten))
  if (times.length < given.length) logger.note(RESTART_NOTE)
  return { times, indices: places }
}

/** Whether these can be the times of as many states. Writers leave them blank, or all at zero. */
export function tellsTimes(values: readonly (number | undefined)[]): values is number[] {
  return values.every(Number.isFinite) && (values.length === 1 || new Set(values).size > 1)
}
