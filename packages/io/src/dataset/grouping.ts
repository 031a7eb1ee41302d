// Which snapshots belong to which run.
import { InputError } from '@subspan/core'
import type { Snapshot } from './alignment'
import type { SnapshotFile } from './files'
import { distinctParts } from './pairing'

export type Group = readonly Snapshot[]

export function snapshotsIn(source: SnapshotFile): Snapshot[] {
  return Array.from({ length: source.count }, (_, step) => ({ source, step }))
}

export function ownTime({ source, step }: Snapshot): number | undefined {
  return source.times?.[step]
}

function cutWhere(all: Group, isStart: (j: number) => boolean): Group[] {
  const starts = [...all.keys()].filter((j) => j === 0 || isStart(j))
  return starts.map((start, k) => all.slice(start, starts[k + 1]))
}

/** Each file of several snapshots is a run, or several if its shape says so; files of one make a run together. */
export function groupsWithoutTable(files: readonly SnapshotFile[]): Group[] {
  const all = files.flatMap(snapshotsIn)
  if (files.every(({ count }) => count === 1)) {
    const restarts = (j: number): boolean => ownTime(all[j]) === ownTime(all[0])
    const isTimed = all.some((snapshot) => ownTime(snapshot) !== ownTime(all[0]))
    return isTimed ? cutWhere(all, restarts) : [all]
  }
  return cutWhere(all, (j) => all[j].step % (all[j].source.runLength ?? Infinity) === 0)
}

function groupsByFolder(files: readonly SnapshotFile[]): Group[] {
  const parts = distinctParts(files.map(({ file }) => file.path))
  const folders = new Map(files.map((file, k) => [file, parts[k].length > 1 ? parts[k][0] : '']))
  const all = files.flatMap(snapshotsIn)
  return cutWhere(all, (j) => folders.get(all[j].source) !== folders.get(all[j - 1].source))
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** Runs of equal length. A file holds whole runs, or lies within one. */
function equalGroups(files: readonly SnapshotFile[], length: number): Group[] {
  let start = 0
  for (const { file, count } of files) {
    const end = start + count
    const isWithin = Math.floor(start / length) === Math.floor((end - 1) / length)
    if (!isWithin && (start % length !== 0 || end % length !== 0))
      throw new InputError(
        `It holds ${counted(count, 'snapshot')}, so a run of ${length} would end within it.`,
        { file: file.path, fix: 'Give each run files of its own, and name them in the table.' },
      )
    start = end
  }
  return cutWhere(files.flatMap(snapshotsIn), (j) => j % length === 0)
}

export function mismatch(count: number, runs: number, length: number): InputError {
  return new InputError(
    `There are ${count} snapshots, and the tables describe ${counted(runs, 'run')} of ${counted(length, 'time')}.`,
    {
      fix: 'Give one row of parameters for each run, and the times of one run. Check whether the snapshots are rows or columns.',
    },
  )
}

/**
 * So many runs, by the first of these that gives that number: a file each, the files' own shapes and
 * times, a folder each, or equal shares.
 *
 * @param length - The number of times that a table gives.
 */
export function groupsFor(files: readonly SnapshotFile[], runs: number, length?: number): Group[] {
  const count = files.reduce((sum, file) => sum + file.count, 0)
  if (runs === 1) return [files.flatMap(snapshotsIn)]
  if (files.length === runs) return files.map(snapshotsIn)
  if (count === runs && !length) return equalGroups(files, 1)
  const isAnswer = (groups: Group[]): boolean =>
    groups.length === runs &&
    (!length || count !== runs * length || groups.every((group) => group.length === length))
  const found = [groupsWithoutTable(files), groupsByFolder(files)].find(isAnswer)
  if (found) return found
  if (count === runs * (length ?? 1)) return equalGroups(files, length ?? 1)
  throw mismatch(count, runs, length ?? 1)
}
