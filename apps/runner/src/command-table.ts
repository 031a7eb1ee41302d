import { type Command, Option } from 'commander'
import { addAutoFlags } from './auto-flags'
import type { ExitStatus } from './exit'
import { type CommonFlag, finiteNumber, MEMORY_FLAG, repeated } from './flags'
import { addFitFlags, addPodFlags } from './pod-flags'
import { addTableFlags } from './snapshot-flags'

interface CommandEntry {
  readonly usage: string
  readonly summary: string
  /** The common flags that change what it does, beside `--json` and `--plugin`. */
  readonly heeds: readonly CommonFlag[]
  addFlags?(command: Command): unknown
  /** Its handler takes the command's arguments in order, then its flags. */
  load(): Promise<{ readonly default: (...input: never[]) => Promise<ExitStatus> }>
}

const VTK_FLAG = ['--vtk', 'also write a .pvd series for ParaView'] as const
const OF_A_CASE = ['out', 'set', 'jobs', 'quiet', 'cache', 'executor'] as const

function addPredictFlags(command: Command): Command {
  return addTableFlags(
    command
      .option('--param <name=value>', 'a parameter; repeatable', repeated)
      .option('--params <table>', 'a table with one row of parameters for each run'),
  )
    .option('--field <name>', 'write only this field to states.npy; repeatable', repeated)
    .option(
      '--time <t>',
      "give the states at this time only; repeatable. On a cluster, a task's time limit",
      repeated,
    )
    .option('--at <t>', 'give the states at this time only, on a cluster too; repeatable', repeated)
    .option('--end <t>', 'go on, or stop, at this time', finiteNumber)
    .option('--into <case>', 'also write the fields as a time folder of this OpenFOAM case')
    .option('--force', 'let --into replace files')
    .option('--allow-solver', 'let the model start the external solver that it names')
    .option(
      '--solver <word>',
      'start this solver instead: the program, then each argument',
      repeated,
    )
    .option(...VTK_FLAG)
}

export const COMMANDS: readonly CommandEntry[] = [
  {
    usage: 'run <case>',
    summary: 'simulate, train and test every reduced model, and write the report',
    heeds: [...OF_A_CASE, 'report'],
    addFlags: (command) => command.option(...MEMORY_FLAG),
    load: () => import('./commands/run'),
  },
  {
    usage: 'simulate <case>',
    summary: 'run the full model alone',
    heeds: OF_A_CASE,
    addFlags: (command) => command.option(...VTK_FLAG).option(...MEMORY_FLAG),
    load: () => import('./commands/simulate'),
  },
  {
    usage: 'train <case>',
    summary: 'write a .rom file for each reduced model',
    heeds: OF_A_CASE,
    addFlags: (command) => command.option(...MEMORY_FLAG),
    load: () => import('./commands/train'),
  },
  {
    usage: 'auto <case>',
    summary: 'find the fastest reduced model that meets an accuracy',
    heeds: [...OF_A_CASE, 'report'],
    addFlags: (command) => addAutoFlags(command).option(...MEMORY_FLAG),
    load: () => import('./commands/auto'),
  },
  {
    usage: 'predict <model.rom>',
    summary: 'run a saved model',
    heeds: ['out', 'jobs', 'quiet', 'cache', 'executor'],
    addFlags: addPredictFlags,
    load: () => import('./commands/predict'),
  },
  {
    usage: 'pod <file...>',
    summary: 'find the POD modes of your own snapshots',
    heeds: ['out', 'jobs', 'quiet', 'report'],
    addFlags: addPodFlags,
    load: () => import('./commands/pod'),
  },
  {
    usage: 'fit <file...>',
    summary: 'fit a model to your own snapshots, with no solver',
    heeds: ['out', 'jobs', 'quiet', 'report'],
    addFlags: addFitFlags,
    load: () => import('./commands/fit'),
  },
  {
    usage: 'inspect <file>',
    summary: 'list what a data file or .rom holds',
    heeds: ['quiet'],
    addFlags: addTableFlags,
    load: () => import('./commands/inspect'),
  },
  {
    usage: 'export <model.rom>',
    summary: 'write one page in which a saved model runs live',
    heeds: ['quiet'],
    addFlags: (command) => command.requiredOption('--html <file>', 'the page to write'),
    load: () => import('./commands/export'),
  },
  {
    usage: 'reproduce [id...]',
    summary: "recompute the papers' results beside the published ones",
    heeds: ['jobs', 'quiet', 'report', 'cache'],
    addFlags: (command) => command.option('--out <dir>', 'also write papers.md into this folder'),
    load: () => import('./commands/reproduce'),
  },
  {
    usage: 'list [kind]',
    summary: 'list the models, methods and bundled examples',
    heeds: [],
    load: () => import('./commands/list'),
  },
  {
    usage: 'describe <id>',
    summary: "print one provider's options and source",
    heeds: [],
    load: () => import('./commands/describe'),
  },
  {
    usage: 'schema',
    summary: 'print the JSON Schema of case files',
    heeds: [],
    addFlags: (command) =>
      command.addOption(new Option('--markdown', 'print it as a reference page').conflicts('json')),
    load: () => import('./commands/schema'),
  },
  {
    usage: 'init [case|plugin] [path]',
    summary: 'write a case, a case for an OpenFOAM folder, or a plugin package, to start from',
    heeds: ['quiet'],
    addFlags: (command) =>
      command.option('--out <dir>', 'the folder to write into (default: the current one)'),
    load: () => import('./commands/init'),
  },
]
