// Runs that did not get as far as the others.
import { InputError, type Logger } from '@subspan/core'
import type { SnapshotFile } from './files'
import { ownTime } from './grouping'
import type { Run } from './runs'
import { shown } from './times'

/** The value that most share, the earliest winning a tie. */
export function commonest<T>(values: readonly T[]): T {
  const counts = new Map<T, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0]
}

export function listed(names: readonly string[]): string {
  return names.length > 6
    ? `${names.slice(0, 5).join(', ')} and ${names.length - 5} more`
    : names.join(', ')
}

function isUniform({ fields }: SnapshotFile): boolean {
  return fields.every(({ layout: { entry }, field }) => {
    if (entry.kind !== 'array' || !field) return false
    return entry.read().every((value, i, all) => value === all[i % field.components])
  })
}

/** Some solvers write their answer over the initial conditions, so cases that all look unrun may serve. */
export function requireResults(files: readonly SnapshotFile[], logger: Logger): void {
  const unrun = files.filter(({ file }) => file.solver?.hasRun === false)
  if (unrun.length === 0 || files.length === 1) return
  const problem = `There is nothing but the initial conditions in ${listed(unrun.map(({ file }) => file.path))}.`
  if (unrun.length === files.length && !unrun.some(isUniform)) logger.warn(problem)
  else throw new InputError(problem, { fix: 'Run the solver there, or leave that out.' })
}

/** Of runs whose last snapshots are compared. A steady solver stops when it has converged. */
export function warnOfOtherEnds(runs: readonly Run[], logger: Logger): void {
  const lasts = runs.map(({ snapshots }) => snapshots[snapshots.length - 1])
  if (lasts.some(({ source }) => source.file.solver?.steady)) return
  const ends = lasts.map(ownTime).map((time) => time && shown(time))
  const usual = commonest(ends)
  const odd = runs.flatMap(({ name }, k) => (ends[k] === usual ? [] : `${name} at t = ${ends[k]}`))
  if (odd.length > 0 && !ends.includes(undefined))
    logger.warn(
      `The last snapshot of ${runs[ends.indexOf(usual)].name} is at t = ${usual}, but that of ${listed(odd)}. Unless the runs are steady, give --to or leave that out.`,
    )
}
