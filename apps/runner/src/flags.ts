import { type Command, InvalidArgumentError } from 'commander'

/** The flags that every command takes. */
export interface CommonFlags {
  readonly out?: string
  readonly json?: boolean
  readonly set?: readonly string[]
  readonly jobs?: number
  readonly plugin?: readonly string[]
  readonly quiet?: boolean
  readonly report: boolean
  readonly cache: boolean
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value]
}

export function positiveInteger(text: string): number {
  const value = Number(text)
  if (Number.isInteger(value) && value > 0) return value
  throw new InvalidArgumentError('Give a whole number above 0.')
}

export function addCommonFlags(command: Command): Command {
  return command
    .optionsGroup('Common options:')
    .option('--out <dir>', 'where results are written (default: subspan-out/<name>)')
    .option('--json', 'print one JSON document in place of a table')
    .option('--set <path.to.key=value>', 'override a key of the case; repeatable', repeated)
    .option('--jobs <n>', 'worker threads (default: one for each core)', positiveInteger)
    .option('--plugin <package-or-path>', 'load a plugin; repeatable', repeated)
    .option('--quiet', 'print no progress or notes; warnings remain')
    .option('--no-report', 'write no report or plots')
    .option('--no-cache', 'neither read nor write cached full-model runs')
}
