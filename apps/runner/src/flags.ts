import { type Command, InvalidArgumentError, Option } from 'commander'
import { stderr } from './output/streams'

/** Flags that set the executor's option of the same name. */
export const EXECUTOR_SHORTHANDS = ['partition', 'account', 'time', 'mem', 'sbatch'] as const

/** The flags of the commands that run jobs. */
interface ExecutorFlags extends Partial<Record<(typeof EXECUTOR_SHORTHANDS)[number], unknown>> {
  readonly executor?: string
  readonly executorOption?: readonly string[]
}

/** The flags that every command takes. */
export interface CommonFlags extends ExecutorFlags {
  readonly out?: string
  readonly json?: boolean
  readonly set?: readonly string[]
  readonly jobs?: number
  readonly plugin?: readonly string[]
  readonly quiet?: boolean
  readonly report: boolean
  readonly cache: boolean
  /** In bytes, for the commands that hold snapshots. */
  readonly memory?: number
}

/** `executor` stands for all the cluster's flags. */
export type CommonFlag = 'out' | 'set' | 'jobs' | 'quiet' | 'report' | 'cache' | 'executor'

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value]
}

export function positiveInteger(text: string): number {
  const value = Number(text)
  if (Number.isInteger(value) && value > 0) return value
  throw new InvalidArgumentError('Give a whole number above 0.')
}

export function errorShare(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text)
  if (value > 0 && value < 1) return value
  throw new InvalidArgumentError('Give a relative error between 0 and 1, such as 1e-2 or 1%.')
}

function addExecutorFlags(command: Command): void {
  command
    .optionsGroup('Cluster options:')
    .option('--executor <id>', 'where jobs run: threads (default) or slurm')
    .option('--partition <name>', 'the Slurm partition')
    .option('--account <name>', 'the account to charge')
  if (!command.options.some(({ long }) => long === '--time'))
    command.option('--time <limit>', 'the time limit of one task: 30 (minutes), 2:00:00')
  command
    .option('--mem <size>', 'the memory of one task: 4G')
    .option('--sbatch <--name=value>', 'a further argument of sbatch; repeatable', repeated)
    .option('--executor-option <name=value>', 'see "subspan describe slurm"; repeatable', repeated)
}

export function byteCount(text: string): number {
  const [, amount, prefix] = /^([\d.]+)\s*([KMGT])(?:i?B)?$/i.exec(text.trim()) ?? []
  const bytes = Number(amount) * 1024 ** (1 + 'KMGT'.indexOf(prefix?.toUpperCase()))
  if (bytes > 0) return bytes
  throw new InvalidArgumentError('Give a size with its unit, such as 512MB or 2GB.')
}

export const MEMORY_FLAG = [
  '--memory <size>',
  'keep snapshots on disk beyond this much: 512MB, 2GB (default: half of the memory)',
  byteCount,
] as const

function commonOptions(): Option[] {
  return [
    new Option('--out <dir>', 'where results are written (default: subspan-out/<name>)'),
    new Option('--json', 'print one JSON document in place of a table'),
    new Option('--set <path.to.key=value>', 'override a key of the case; repeatable').argParser(
      repeated,
    ),
    new Option('--jobs <n>', 'how many run at once (default: one for each core)').argParser(
      positiveInteger,
    ),
    new Option('--plugin <package-or-path>', 'load a plugin; repeatable').argParser(repeated),
    new Option('--quiet', 'print no progress or notes; warnings remain'),
    new Option('--no-report', 'write no report or plots'),
    new Option('--no-cache', 'neither read nor write cached runs'),
  ]
}

/**
 * Help lists the flags that a command heeds. It accepts the others too, so that a script can give
 * every command the same ones, but says so if one asks for what will not happen.
 */
export function addCommonFlags(command: Command, heeded: readonly CommonFlag[]): Command {
  if (heeded.includes('executor')) addExecutorFlags(command)
  command.optionsGroup('Common options:')
  for (const option of commonOptions()) {
    if (command.options.some(({ long }) => long === option.long)) continue
    const key = option.attributeName()
    const isHeeded = ['json', 'plugin', ...heeded].includes(key)
    command.addOption(option.hideHelp(!isHeeded))
    if (isHeeded) continue
    if (key === 'set') {
      command.on('option:set', () =>
        command.error(`error: --set changes a case, and "${command.name()}" reads none.`),
      )
    } else if (key === 'out') {
      command.on('option:out', () =>
        stderr.write(`warning: "${command.name()}" writes nothing into --out.\n`),
      )
    }
  }
  return command
}

export function finiteNumber(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Give a number.')
}
