import { type Command, InvalidArgumentError } from 'commander'
import type { CommonFlags } from './flags'

export interface AutoFlags extends CommonFlags {
  readonly tolerance: number
  /** In seconds. */
  readonly budget?: number
}

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, min: 60, h: 3600 }

function relativeError(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text)
  if (value > 0 && value < 1) return value
  throw new InvalidArgumentError('Give a relative error between 0 and 1, such as 1e-2 or 1%.')
}

function duration(text: string): number {
  const [, count, unit = 's'] = /^([\d.]+) ?(s|min|h)?$/.exec(text) ?? []
  const seconds = Number(count) * SECONDS_IN[unit]
  if (seconds > 0) return seconds
  throw new InvalidArgumentError('Give a time, such as 30s, 5min or 1h.')
}

export function addAutoFlags(command: Command): Command {
  return command
    .requiredOption('--tolerance <error>', 'the largest relative error: 1e-2, 1%', relativeError)
    .option('--budget <time>', 'how long to search, after the full runs (default: 5min)', duration)
}
