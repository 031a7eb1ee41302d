import { type Command, InvalidArgumentError, Option } from 'commander'
import { addSnapshotFlags, type SnapshotFlags } from './snapshot-flags'

export interface PodFlags extends SnapshotFlags {
  /** In bytes. */
  readonly memory?: number
  readonly method: 'exact' | 'randomized'
  readonly seed: number
}

function byteCount(text: string): number {
  const [, amount, prefix] = /^([\d.]+)\s*([KMGT])(?:i?B)?$/i.exec(text.trim()) ?? []
  const bytes = Number(amount) * 1024 ** (1 + 'KMGT'.indexOf(prefix?.toUpperCase()))
  if (bytes > 0) return bytes
  throw new InvalidArgumentError('Give a size with its unit, such as 512MB or 2GB.')
}

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a whole number.')
}

export function addPodFlags(command: Command): Command {
  return addSnapshotFlags(command)
    .option(
      '--memory <size>',
      'read the snapshots in parts, within this much: 512MB, 2GB',
      byteCount,
    )
    .addOption(
      new Option('--method <id>', 'randomized needs --modes, and suits few modes of many snapshots')
        .choices(['exact', 'randomized'])
        .default('exact'),
    )
    .option('--seed <n>', 'the seed of the randomized method', wholeNumber, 1)
}
