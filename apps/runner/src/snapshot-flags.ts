import { type Command, InvalidArgumentError, Option } from 'commander'
import { positiveInteger } from './flags'

export interface TableFlags {
  readonly decimal?: 'point' | 'comma'
}

/** The flags that say how files become snapshots, and snapshots a basis. */
export interface SnapshotFlags extends TableFlags {
  readonly modes?: number
  readonly energy?: number
  readonly snapshots?: 'rows' | 'columns' | 'files'
  readonly center: 'none' | 'mean' | 'first'
  readonly weights?: string
  readonly field?: string
  readonly mesh?: string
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
  return command.addOption(
    choice('--decimal <mark>', 'the decimal mark of tables (default: detected)', [
      'point',
      'comma',
    ]),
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
    .option(
      '--weights <file>',
      'a weight for each unknown, a mass matrix, or "volumes" for OpenFOAM',
    )
    .option('--field <name>', 'the array or field to take from every file')
    .option('--mesh <file>', 'a mesh for snapshots that have none, to write the modes on')
}
