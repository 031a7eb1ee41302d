// From open files to runs.
import { dirname, join } from 'node:path'
import {
  type DataOpener,
  type DatasetFiles,
  InputError,
  type Logger,
  type ParameterValues,
} from '@subspan/core'
import { type Chosen, type SnapshotFile, snapshotFiles } from './files'
import { type Group, groupsFor, groupsWithoutTable, mismatch, snapshotsIn } from './grouping'
import type { PairedRow } from './pairing'
import { listed, requireResults, warnOfOtherEnds } from './shortfalls'
import { listedSeries, pick, readTimes, risingSeries, type Series, selectTimes } from './times'

export interface Run extends Series {
  /** What to call it in a message. */
  readonly name: string
  readonly point: ParameterValues
}

export interface RunsSetting {
  readonly open: DataOpener
  readonly logger: Logger
  /** For files that give none. */
  readonly defaultTimes?: Float64Array
  /** Without a table, whether the files must be one run. A decomposition takes any number. */
  readonly isOneRun: boolean
}

/** `predict --params` writes the times beside the states. */
async function timesBeside(
  [{ runLength, file }]: readonly SnapshotFile[],
  request: DatasetFiles,
  { open, logger }: RunsSetting,
): Promise<Float64Array | undefined> {
  const [found] =
    (runLength && !request.times && (await open.expand?.('times.npy', file.path))) || []
  const times = found ? await readTimes(open, found) : undefined
  if (!times || times.length !== runLength) return undefined
  logger.note(`Taking the times in ${join(dirname(file.path), 'times.npy')}.`)
  return times
}

function nameOf(snapshots: Group, all: readonly Group[], row: number, label?: string): string {
  const [{ source }] = snapshots
  const isShared = all.some((other, k) => k !== row && other[0].source === source)
  if (isShared) return label ?? `run ${row + 1} of ${all.length}`
  return snapshots.at(-1)?.source === source
    ? source.file.path
    : (label ?? `the run of ${source.file.path}`)
}

/** A list that is longer than a run serves if it is as long as the longest. */
function timesForEach(
  lists: readonly Float64Array[],
  groups: readonly Group[],
  names: readonly string[],
  logger: Logger,
): (Float64Array | undefined)[] {
  if (lists.length === 0) return groups.map(() => undefined)
  if (lists.length > 1 && lists.length !== groups.length)
    throw new InputError(`There are ${lists.length} lists of times for ${groups.length} runs.`, {
      fix: 'Give one for all runs, or one for each.',
    })
  const listOf = (run: number): Float64Array => lists[run] ?? lists[0]
  const odd = [...groups.keys()].filter((run) => groups[run].length !== listOf(run).length)
  const described = listed(odd.map((run) => `${names[run]} holds ${groups[run].length} snapshots`))
  const areShorter = lists.length === 1 && odd.every((run) => groups[run].length < lists[0].length)
  if (odd.length === groups.length && groups.every(({ length }) => length === groups[0].length))
    throw mismatch(groups.length * groups[0].length, groups.length, lists[0].length)
  if (odd.length > 0 && !(areShorter && odd.length < groups.length))
    throw new InputError(`There are ${listOf(odd[0]).length} times, but ${described}.`, {
      fix: 'Give --times once for each run, in their order.',
    })
  if (odd.length > 0)
    logger.warn(
      `There are ${lists[0].length} times, but ${described}. Those are taken to be the first times.`,
    )
  return groups.map(({ length }, run) => listOf(run).subarray(0, length))
}

function groupsOf(
  files: readonly SnapshotFile[],
  rows: readonly PairedRow[] | undefined,
  isOneRun: boolean,
  length?: number,
): Group[] {
  if (rows?.[0].files)
    return rows.map((row) => row.files?.flatMap((k) => snapshotsIn(files[k])) ?? [])
  if (rows) return groupsFor(files, rows.length, length)
  const count = files.reduce((sum, file) => sum + file.count, 0)
  if (isOneRun || count === length) return groupsFor(files, 1)
  return groupsWithoutTable(files)
}

/** A file cut down to its last snapshot. */
function lastOf(source: SnapshotFile, request: DatasetFiles): SnapshotFile {
  const { from, to } = source.times ? request : ({} as DatasetFiles)
  const series = listedSeries(snapshotsIn(source))
  const step = selectTimes(series, { snapshots: [], from, to }).snapshots.at(-1)?.step as number
  const fields = source.fields.map((field) => ({ ...field, steps: [field.steps[step]] }))
  return {
    ...source,
    fields,
    count: 1,
    times: source.times && [source.times[step]],
    runLength: undefined,
  }
}

/** The files, the rows of any table of parameters, and any lists of times. */
interface Inputs {
  readonly opened: readonly Chosen[]
  readonly rows?: readonly PairedRow[]
  readonly given: readonly Float64Array[]
}

export async function runsOf(
  { opened, rows, given }: Inputs,
  request: DatasetFiles,
  setting: RunsSetting,
): Promise<Run[]> {
  const { logger, defaultTimes, isOneRun } = setting
  const runs = rows?.length ?? 1
  const length = given.length > 1 ? undefined : (given[0] ?? defaultTimes)?.length
  const isCounted = !request.last && given.length < 2 && (length !== undefined || runs > 1)
  const total = given.length > 1 ? given.reduce((sum, times) => sum + times.length, 0) : undefined
  const expected = { runs, length, count: isCounted ? runs * (length ?? 1) : total }
  const whole = snapshotFiles(opened, request, expected, logger)
  requireResults(whole, logger)

  // Without a table, or with as many files as runs and times, the last of each file is a snapshot.
  const isByFile =
    request.last &&
    !rows?.[0].files &&
    (!rows || ((length ?? 0) > 1 && whole.length === runs * (length ?? 0)))
  const files = isByFile ? whole.map((file) => lastOf(file, request)) : whole
  const isSteady = request.last && !isByFile
  const groups = groupsOf(files, rows, isOneRun, isSteady && length === 1 ? undefined : length)
  const names = groups.map((group, row) => nameOf(group, groups, row, rows?.[row].label))
  const beside = await timesBeside(files, request, setting)
  const lists = timesForEach(beside ? [beside] : given, groups, names, logger)
  const found = groups.map((group, row): Run => {
    const fallback = defaultTimes?.length === group.length ? defaultTimes : undefined
    const all = listedSeries(group, lists[row], fallback)
    // Files that are only decomposed may be the ends of many runs.
    const series = isOneRun || rows ? risingSeries(all, logger) : all
    const taken = selectTimes(series, request)
    const kept = isSteady ? pick(taken, [taken.snapshots.length - 1]) : taken
    return { ...kept, name: names[row], point: rows?.[row].point ?? {} }
  })
  if (isSteady) warnOfOtherEnds(found, logger)
  return found
}
