import {
  type DataEntry,
  type DataFile,
  type DataSource,
  InputError,
  type Logger,
} from '@subspan/core'
import { describeVariables } from '../netcdf/fields'
import type { Variable } from '../netcdf/variable'
import { checkSize } from './datasets'
import { foreignNote } from './foreign'
import { type Listed, listObjects, openRoot } from './list'
import type { Hdf5Node } from './node'
import { describeSteps } from './steps'
import { isBareDimension, isNetcdf4, variableOf } from './variables'

/** A dataset of numbers, or an entry that says why it cannot be used. */
function describe({ path, node, error }: Listed, isNetcdf: boolean): Variable | DataEntry | [] {
  const other = (type: string): DataEntry => ({ kind: 'other', name: path, type })
  if (error) return other(error.problem)
  try {
    if (!node.isDataset) return []
    return isBareDimension(node) ? other('dimension') : variableOf(node, path, isNetcdf)
  } catch (error) {
    if (InputError.is(error)) return other(error.problem)
    throw error
  }
}

/** Makes sure that what cannot be read is not passed over in silence. */
function reportUnread(broken: Listed[], unread: DataEntry[], isAll: boolean, logger: Logger): void {
  const error = broken[0]?.error
  if (error && isAll) throw error
  if (error) logger.warn(error.problem)
  for (const { name, type } of unread) {
    if (/^float\d+, not read/.test(type)) logger.warn(`"${name}" is ${type}.`)
  }
}

function checkSizeAt(objects: readonly Listed[], path: string): void {
  const node = objects.find((object) => object.path === path)?.node
  if (node) checkSize(node)
}

function describeFile(root: Hdf5Node, logger: Logger): DataFile {
  const objects = listObjects(root)
  const isNetcdf = isNetcdf4(root, objects)
  const described = objects.flatMap((object) => describe(object, isNetcdf))
  const variables = described.filter((one) => 'entry' in one)
  const broken = objects.filter(({ error }) => error)
  const unread = described.filter((one) => 'kind' in one)
  reportUnread(broken, unread, variables.length === 0, logger)
  // With nothing else to read, there is no reason to put off a refusal.
  if (variables.length === 1) checkSizeAt(objects, variables[0].entry.name)
  const plain = described.map((one) => ('entry' in one ? one.entry : one))

  const note = foreignNote(new Set(objects.map(({ path }) => path)))
  if (note) return { entries: plain.map((entry) => ({ ...entry, note })) }

  const dimensioned = describeVariables(variables, logger)
  if (isNetcdf || dimensioned.entries.some((entry) => entry.kind === 'array' && entry.field)) {
    const byName = new Map(dimensioned.entries.map((entry) => [entry.name, entry]))
    return { ...dimensioned, entries: plain.map((entry) => byName.get(entry.name) ?? entry) }
  }
  const arrays = new Map(variables.map(({ entry }) => [entry.name, entry]))
  const nodes = new Map(objects.flatMap(({ path, node }) => (node ? [[path, node]] : [])))
  const steps = describeSteps({ arrays, nodes: nodes.set('', root) }, broken, logger)
  return { ...steps, entries: [...plain, ...steps.entries] }
}

export async function openHdf5(source: DataSource, logger: Logger): Promise<DataFile> {
  const root = await openRoot(source, logger)
  if (root.attribute('label') === 'Root Node of HDF5 File')
    return (await import('../cgns/read')).describeCgns(root, logger)
  return root.file.use(() => describeFile(root, logger))
}
