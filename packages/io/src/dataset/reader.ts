import { basename } from 'node:path'
import {
  type Dataset,
  type DatasetFiles,
  type DatasetReader,
  InputError,
  type Logger,
  type Provider,
  type SnapshotLayout,
} from '@subspan/core'
import { columnRange, matrix } from '@subspan/linalg'
import * as z from 'zod'
import { type Open, openSnapshots, type SnapshotInput } from '../snapshots/open'
import { gatherSnapshots, type Snapshots } from '../snapshots/snapshots'
import { planeGeometry } from '../vtk/plane'
import { readParameters, readTimes } from './tables'

const SILENT: Logger = { note: () => undefined, warn: () => undefined }

function lastOfEach({ files, snapshots }: SnapshotInput, { along }: DatasetFiles): Snapshots {
  let total = 0
  const positions = files.map((file) => {
    total += gatherSnapshots([file], SILENT, { orientation: along }).count
    return total - 1
  })
  const readBlock: Snapshots['readBlock'] = (out, row = 0, first = 0) => {
    for (let j = 0; j < out.cols; j++)
      snapshots.readBlock(columnRange(out, j, j + 1), row, positions[first + j])
    return out
  }
  const { unknowns } = snapshots
  const readAll: Snapshots['readAll'] = () => readBlock(matrix(unknowns, files.length))
  return { ...snapshots, count: files.length, field: undefined, readBlock, readAll }
}

function ownTimes({ field, count }: Snapshots, runs: number): Float64Array | undefined {
  if (!field?.times) return undefined
  const times = Float64Array.from(field.times.slice(0, count / runs))
  if (field.times.every((time, j) => time === times[j % times.length])) return times
  throw new InputError(`The ${count} snapshots are not ${runs} runs with the same times.`, {
    fix: 'Give one row of parameters for each run. For steady runs, take the last snapshot of each (--last).',
  })
}

function checkTimes(times: Float64Array, runs: number, count: number): void {
  if (times.length * runs !== count) {
    const expected = `${runs} ${runs === 1 ? 'run' : 'runs'} of ${times.length} ${times.length === 1 ? 'time' : 'times'}`
    throw new InputError(`There are ${count} snapshots, and the tables describe ${expected}.`, {
      fix: 'Give one row of parameters for each run, and the times of one run. Check whether the snapshots are rows or columns.',
    })
  }
  const fall = times.findIndex((time, j) => j > 0 && time <= times[j - 1])
  if (fall >= 0)
    throw new InputError(`The times must rise, but ${times[fall]} follows ${times[fall - 1]}.`)
}

/** The times of one run, for snapshots that come with no table of them. */
function findTimes(
  logger: Logger,
  snapshots: Snapshots,
  runs: number,
  defaultTimes?: Float64Array,
): Float64Array {
  if (snapshots.count === runs) return new Float64Array(1)
  const found = ownTimes(snapshots, runs) ?? defaultTimes
  if (found || runs > 1) return found ?? new Float64Array(1)
  logger.note('No times or parameters are given; taking the times 0, 1, 2, ...')
  return Float64Array.from({ length: snapshots.count }, (_, j) => j)
}

function layoutOf({ snapshots, placement, innerProduct }: SnapshotInput): SnapshotLayout {
  const geometry = placement && planeGeometry(placement.grid, placement.location)
  return {
    name: snapshots.name.replace(/^\//, '') || 'state',
    first: snapshots.readBlock(matrix(snapshots.unknowns, 1)).data,
    ...(placement && {
      mesh: {
        grid: placement.grid,
        location: placement.location,
        components: placement.components,
      },
    }),
    ...(geometry && { geometry }),
    ...(innerProduct && { weights: innerProduct }),
  }
}

async function readDataset(
  logger: Logger,
  request: DatasetFiles,
  open: Open,
  defaultTimes?: Float64Array,
): Promise<Dataset> {
  const points = await readParameters(open, request.parameters)
  const runs = points.length
  const given = request.times ? await readTimes(open, request.times) : undefined
  const known = given ?? defaultTimes
  const expected = !request.last && (known || runs > 1) ? runs * (known?.length ?? 1) : undefined
  const input = await openSnapshots(logger, request, open, expected)
  const snapshots = request.last ? lastOfEach(input, request) : input.snapshots
  const times = given ?? findTimes(logger, snapshots, runs, defaultTimes)
  checkTimes(times, runs, snapshots.count)
  return {
    points,
    times: times.length > 1 ? times : new Float64Array(1),
    states: { rows: snapshots.unknowns, cols: snapshots.count, readBlock: snapshots.readBlock },
    layout: { file: basename(input.files[0].path), content: layoutOf({ ...input, snapshots }) },
  }
}

const options = z.strictObject({})

export const fileDataset: Provider<DatasetReader, typeof options> = {
  id: 'files',
  summary: 'Assembles snapshot files, and tables of parameters and times, into runs.',
  options,
  create: (_options, { logger }) => ({
    read: (request, open, defaultTimes) => readDataset(logger, request, open, defaultTimes),
  }),
}
