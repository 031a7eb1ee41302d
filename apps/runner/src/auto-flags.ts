import { type Command, InvalidArgumentError, Option } from 'commander'
import { type CommonFlags, errorShare, positiveInteger } from './flags'

export interface AutoFlags extends CommonFlags {
  readonly accuracy?: number
  readonly tolerance?: number
  readonly runs?: number
  readonly family?: 'projection' | 'surrogate'
  /** In seconds. */
  readonly budget?: number
}

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, min: 60, h: 3600 }

function duration(text: string): number {
  const [, count, unit = 's'] = /^([\d.]+) ?(s|min|h)?$/.exec(text) ?? []
  const seconds = Number(count) * SECONDS_IN[unit]
  if (seconds > 0) return seconds
  throw new InvalidArgumentError('Give a time, such as 30s, 5min or 1h.')
}

export function addAutoFlags(command: Command): Command {
  return command
    .option('--accuracy <error>', 'the largest error.worst: 0.03, 3% (default: 3%)', errorShare)
    .option(
      '--tolerance <error>',
      'the largest error.relative, in its place or as well',
      errorShare,
    )
    .option('--runs <n>', 'the most full runs, validation included (default: 40)', positiveInteger)
    .addOption(
      new Option('--family <name>', 'search this family alone').choices([
        'projection',
        'surrogate',
      ]),
    )
    .option(
      '--budget <time>',
      'CPU time for the search, beside the full runs (default: 5min)',
      duration,
    )
}
