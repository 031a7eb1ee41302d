// Named numbers of each run, from files such as OpenFOAM's forceCoeffs and probes.
import {
  type DataOpener,
  entryArray,
  InputError,
  type OutputHistories,
  stateAt,
} from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { SILENT } from '../silent'
import { fieldOf } from '../snapshots/layout'
import { sortNaturally } from '../snapshots/natural-order'
import { tableAsFields } from './columns'
import { chooseEntries } from './entries'
import type { Run } from './runs'
import { shown } from './times'

interface History {
  readonly path: string
  readonly values: Float64Array
  readonly times?: Float64Array
}

/** A run's file may lie this many folders below the run's own, as `run/VTK/0/a.vtu` does. */
const DEPTH = 4

/** The files that a path stands for in the run's folder, or in the nearest one above that has any. */
async function filesOf(open: DataOpener, run: Run, path: string): Promise<string[]> {
  const within = run.snapshots[0].source.file.path
  for (let up = 0; up < DEPTH; up++) {
    const found = await open.expand?.('../'.repeat(up) + path, within)
    if (found?.length) return sortNaturally(found)
  }
  throw new InputError(`${run.name} has no file "${path}".`, {
    fix: "Give the output's path from the folder of the run.",
  })
}

async function readHistory(
  open: DataOpener,
  reference: string,
  heading?: string,
): Promise<History> {
  const opened = await open(reference)
  const file = (heading && tableAsFields(opened, true)) || tableAsFields(opened, false) || opened
  const [{ entry, name }, other] = chooseEntries(file, heading ? [heading] : [], true, SILENT)
  const { data: values } = entryArray(entry)
  const times = fieldOf(entry)?.times
  const isList = times
    ? values.length === times.length
    : entry.shape.filter((size) => size > 1).length < 2
  if (isList && !other) return { path: file.path, values, times: times && Float64Array.from(times) }
  throw new InputError(`"${name}" is more than one number at a time.`, {
    file: file.path,
    fix: 'Name one column, as in PATH:COLUMN.',
  })
}

/** After a restart the solver writes a further file, whose rows win. */
function joinHistories(parts: readonly History[]): History {
  const last = parts[parts.length - 1]
  if (parts.length === 1 || parts.some(({ times }) => !times)) return last
  const rows: [time: number, value: number][] = []
  for (const { times = [], values } of parts) {
    while (rows.length > 0 && rows[rows.length - 1][0] >= times[0]) rows.pop()
    for (const [j, time] of times.entries()) rows.push([time, values[j]])
  }
  const [times, values] = [0, 1].map((k) => Float64Array.from(rows, (row) => row[k]))
  return { path: last.path, times, values }
}

/** Linear between its rows. Solvers write none for the initial state, which takes the first. */
function valuesAt({ path, values, times }: History, run: Run, wanted: Float64Array): Float64Array {
  const fault = (problem: string): InputError =>
    new InputError(problem, {
      file: path,
      fix: 'Check that the run finished, or choose its times with --from and --to.',
    })
  const isSteady = run.times.length === 1
  if (values.length === 1 || (isSteady && !(times && run.isTimed)))
    return wanted.map(() => values[values.length - 1])
  const own = times && run.isTimed ? times : run.times
  if (own.length !== values.length)
    throw fault(
      `It has ${values.length} values and no times to pair with the ${own.length} snapshots of its run.`,
    )
  const [first, last] = [own[0], own[own.length - 1]]
  const step = (last - first) / (own.length - 1)
  const history = { times: own, states: matrix(1, values.length, values) }
  return (isSteady ? run.times : wanted).map((time, j) => {
    const isInitial = j === 0 && !isSteady
    if (time <= last + 1.5 * step && (isInitial || time >= first - 1.5 * step))
      return stateAt(history, time)[0]
    throw fault(
      `It spans t = ${shown(first)} to ${shown(last)}, and its run has a snapshot at ${shown(time)}.`,
    )
  })
}

/** For each run, each output at the times of the model. */
export async function readOutputs(
  open: DataOpener,
  outputs: Readonly<Record<string, string>>,
  runs: readonly Run[],
  times: Float64Array,
): Promise<OutputHistories[]> {
  const histories = runs.map((): [string, Float64Array][] => [])
  for (const [name, reference] of Object.entries(outputs)) {
    if (['time', 'row', ...Object.keys(runs[0].point)].includes(name))
      throw new InputError(
        `An output cannot be named "${name}", as another column of outputs.csv is.`,
        { fix: 'Rename it.' },
      )
    const [, path = reference, heading] = /^(.[^:]+):(.+)$/.exec(reference) ?? []
    const owners = new Map<string, string>()
    for (const [k, run] of runs.entries()) {
      const files = await filesOf(open, run, path)
      if (owners.has(files[0]))
        throw new InputError(
          `It would be "${name}" of both ${owners.get(files[0])} and ${run.name}.`,
          {
            file: files[0],
            fix: 'Give each run a folder of its own, with that file in it.',
          },
        )
      owners.set(files[0], run.name)
      const history = joinHistories(
        await Promise.all(files.map((file) => readHistory(open, file, heading))),
      )
      const values = valuesAt(history, run, times)
      if (!values.every(Number.isFinite))
        throw new InputError(`"${name}" is not finite.`, {
          file: history.path,
          fix: 'Leave that run out.',
        })
      histories[k].push([name, values])
    }
  }
  return histories.map((entries) => Object.fromEntries(entries))
}
