import type { DatasetFiles } from '@subspan/core'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { finiteNumber, positiveInteger, repeated } from './flags'

export interface TableFlags {
  readonly decimal?: 'point' | 'comma'
  readonly header?: 'yes' | 'no'
}

/** The flags that say how files become snapshots, and snapshots a basis. */
export interface SnapshotFlags
  extends TableFlags,
    Pick<
      DatasetFiles,
      'weights' | 'mesh' | 'last' | 'from' | 'to' | 'every' | 'match' | 'missing' | 'shapes'
    > {
  readonly modes?: number
  readonly energy?: number
  readonly snapshots?: 'rows' | 'columns' | 'files'
  readonly center: 'none' | 'mean' | 'first'
  readonly field?: readonly string[]
  readonly params?: readonly string[]
  readonly times?: readonly string[]
  readonly output?: readonly string[]
}

function share(text: string): number {
  const value = Number(text)
  if (value > 0 && value <= 1) return value
  throw new InvalidArgumentError('Give a share above 0 and at most 1, such as 0.9999.')
}

function choice(flag: string, summary: string, choices: readonly string[]): Option {
  return new Option(flag, summary).choices(choices)
}

export function addTableFlags(command: Command): Command {
  return command
    .addOption(
      choice('--decimal <mark>', 'the decimal mark of tables (default: detected)', [
        'point',
        'comma',
      ]),
    )
    .addOption(
      choice(
        '--header <answer>',
        'whether the first row of a table is a header (default: detected)',
        ['yes', 'no'],
      ),
    )
}

/** @param center - The default of `--center`; without one the command chooses. */
export function addSnapshotFlags(command: Command, center?: SnapshotFlags['center']): Command {
  return addTableFlags(command)
    .option('--modes <n>', 'keep at most this many modes', positiveInteger)
    .option('--energy <share>', 'keep the fewest modes that hold this share of the energy', share)
    .addOption(
      choice('--snapshots <along>', 'what the snapshots are (default: guessed, with a note)', [
        'rows',
        'columns',
        'files',
      ]),
    )
    .addOption(
      choice('--center <on>', `what to subtract${center ? '' : ' (default: chosen)'}`, [
        'none',
        'mean',
        'first',
      ]).default(center),
    )
    .option('--weights <file>', 'a weight for each unknown, a mass matrix, or "volumes" on a mesh')
    .option(
      '--field <name>',
      'an array, field or column to take: U, U,p, cell:U, wall:p; repeatable',
      repeated,
    )
    .option(
      '--params <table>',
      'one row of parameters for each run, or name=FILE; repeatable',
      repeated,
    )
    .option(
      '--times <file>',
      'the times of the snapshots of one run; repeat it for runs that differ',
      repeated,
    )
    .option(
      '--output <name=path:column>',
      'for fit: a number or history of each run, in a file from its folder; repeatable',
      repeated,
    )
    .option('--last', 'take only the last snapshot of each run, as for steady runs')
    .option('--from <time>', 'leave out the snapshots before this time', finiteNumber)
    .option('--to <time>', 'leave out the snapshots after this time', finiteNumber)
    .option('--every <k>', 'take one snapshot in so many', positiveInteger)
    .addOption(
      choice('--match <by>', 'how to pair the points of two files (default: coordinates)', [
        'coordinates',
        'order',
        'nearest',
      ]),
    )
    .addOption(
      choice(
        '--shapes <how>',
        'for meshes whose points differ (default: predict; for pod, fixed)',
        ['predict', 'fixed'],
      ),
    )
    .addOption(
      choice(
        '--missing <in>',
        'leave out points that are missing in these snapshots (default: every)',
        ['every', 'any'],
      ),
    )
    .option('--mesh <file>', 'a mesh for snapshots that have none, to write the modes on')
}
