// From the names of files to runs.
import { type DataOpener, type DatasetFiles, InputError, type RunFolder } from '@subspan/core'
import { decomposedCaseOf } from '../openfoam/folders'
import { sortNaturally } from '../snapshots/natural-order'
import { type Chosen, chooseFields } from './files'
import { type PairedRow, pairRows } from './pairing'
import { readParameters } from './parameters'
import { type Run, type RunsSetting, runsOf } from './runs'
import { readTimes } from './times'

async function expandAll(
  open: DataOpener,
  patterns: string | readonly string[],
): Promise<string[]> {
  const lists = await Promise.all(
    [patterns]
      .flat()
      .map(async (pattern) => sortNaturally((await open.expand?.(pattern)) ?? [pattern])),
  )
  return lists.flat()
}

async function openInOrder(
  request: DatasetFiles,
  { open, logger }: RunsSetting,
): Promise<Chosen[]> {
  const references = await expandAll(open, request.snapshots)
  if (references.length === 0) throw new InputError('There are no snapshot files.')
  const whole = decomposedCaseOf(references)
  if (whole) logger.note(`These folders are the ranks of one case; taking ${whole}.`)
  const ordered = whole ? [whole] : sortNaturally(references)
  if (!whole && ordered.some((reference, k) => reference !== references[k]))
    logger.note(`Taking the files in natural order, from ${ordered[0]} to ${ordered.at(-1)}.`)
  const files: Chosen[] = []
  for (const reference of ordered) {
    const file = await open(reference)
    if (file.name && request.field && file.entries.every(({ kind }) => kind !== 'table'))
      logger.warn('A name after the colon of FILE:NAME takes the place of --field for that file.')
    files.push(chooseFields(file, request, logger))
  }
  return files
}

/** One list for all runs, or one for each. */
async function givenTimes(
  { times = [] }: DatasetFiles,
  { open }: RunsSetting,
): Promise<Float64Array[]> {
  return Promise.all((await expandAll(open, times)).map((file) => readTimes(open, file)))
}

/** The runs that a request stands for, each with the snapshots that are asked for. Nothing large is read. */
export async function findRuns(request: DatasetFiles, setting: RunsSetting): Promise<Run[]> {
  const { open, logger } = setting
  const table = await readParameters(open, request.parameters, logger)
  const given = await givenTimes(request, setting)
  const opened = await openInOrder(request, setting)
  const rows =
    table &&
    pairRows(
      table,
      opened.map(({ file }) => file.path),
      logger,
    )
  return runsOf({ opened, rows, given }, request, setting)
}

/** What a path stands for in the folder of a run. */
export async function filesWithin(
  open: DataOpener,
  folder: string,
  references: string | readonly string[],
): Promise<string[]> {
  const lists = await Promise.all(
    [references].flat().map(async (reference) => {
      const [, path = reference, name = ''] = /^(.[^:]+)(:.+)$/.exec(reference) ?? []
      const found = (await open.expand?.(path, folder)) ?? []
      if (found.length > 0) return sortNaturally(found).map((file) => file + name)
      throw new InputError(`The run left no "${path}".`, {
        file: folder,
        fix: 'Check "results", and the log in that folder.',
      })
    }),
  )
  return lists.flat()
}

/** The same for runs that each have a folder. */
export async function runsInFolders(
  request: DatasetFiles,
  folders: readonly RunFolder[],
  setting: RunsSetting,
): Promise<Run[]> {
  const opened: Chosen[] = []
  const rows: PairedRow[] = []
  const given: Float64Array[] = []
  for (const { folder, point } of folders) {
    const snapshots = await filesWithin(setting.open, folder, request.snapshots)
    const times = await filesWithin(setting.open, folder, request.times ?? [])
    const own = await openInOrder({ ...request, snapshots }, setting)
    rows.push({ point, label: folder, files: own.map((_, k) => opened.length + k) })
    opened.push(...own)
    given.push(...(await givenTimes({ ...request, times }, setting)))
  }
  return runsOf({ opened, rows, given }, request, setting)
}
