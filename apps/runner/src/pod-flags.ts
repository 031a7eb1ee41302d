import { type Command, InvalidArgumentError, Option } from 'commander'
import { byteCount, errorShare, finiteNumber, positiveInteger, repeated } from './flags'
import { addSnapshotFlags, type SnapshotFlags } from './snapshot-flags'

export interface PodFlags extends SnapshotFlags {
  /** In bytes. */
  readonly memory?: number
  readonly method: 'exact' | 'randomized'
  readonly seed?: number
  readonly scale?: 'none' | 'equal'
}

export interface FitFlags extends Omit<PodFlags, 'method' | 'seed' | 'center' | 'scale'> {
  readonly center?: PodFlags['center']
  readonly scale?: 'none' | 'rms' | 'equal'
  readonly windows?: number
  readonly test?: number
  readonly accuracy?: number
  readonly method?: string
  readonly end?: number
}

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a whole number.')
}

function addBasisFlags(command: Command, center?: PodFlags['center']): Command {
  return addSnapshotFlags(command, center).option(
    '--memory <size>',
    'read the snapshots in parts, within this much: 512MB, 2GB',
    byteCount,
  )
}

export function addFitFlags(command: Command): Command {
  return addBasisFlags(command)
    .option(
      '--method <id>',
      'a surrogate or an interpolator (default: the best by cross-validation)',
    )
    .option('--set <key=value>', 'an option of that method; repeatable', repeated)
    .option('--end <time>', 'forecast beyond the data, up to this time', finiteNumber)
    .addOption(
      new Option(
        '--scale <by>',
        'divide each component by its rms, or give the fields equal energy (default: chosen)',
      ).choices(['none', 'rms', 'equal']),
    )
    .option(
      '--windows <n>',
      'split the times into parts, each with modes of its own',
      positiveInteger,
    )
    .option('--test <share>', 'hold back this share of the runs for a test: 0.2', finiteNumber)
    .option('--accuracy <error>', 'the worst error of a good answer (default: 10%)', errorShare)
}

export function addPodFlags(command: Command): Command {
  return addBasisFlags(command, 'none')
    .addOption(
      new Option('--method <id>', 'randomized needs --modes, and suits few modes of many snapshots')
        .choices(['exact', 'randomized'])
        .default('exact'),
    )
    .addOption(
      new Option('--scale <by>', 'give several fields equal energy (default: none)').choices([
        'none',
        'equal',
      ]),
    )
    .option('--seed <n>', 'the seed of the randomized method (default: 1)', wholeNumber)
}
