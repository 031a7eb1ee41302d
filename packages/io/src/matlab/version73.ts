import type { DataEntry, DataFile, DataSource, Logger } from '@subspan/core'
import { datasetEntry } from '../hdf5/datasets'
import { openRoot } from '../hdf5/list'
import type { Hdf5Node } from '../hdf5/node'
import { checkSparseShape, fromCompressedColumns } from '../triplets'
import { orUnusable } from '../usable'

// Version 7.3 is HDF5 with MATLAB's classes in attributes, and every shape reversed.

const NUMERIC = /^(double|single|logical|u?int\d+)$/

function sparseEntry(group: Hdf5Node, name: string, type: string): DataEntry {
  // A matrix without entries has no `ir` and no `data`.
  const [columnStart, row, values] = ['jc', 'ir', 'data'].map((member) => {
    const node = group.find(member)
    return node && datasetEntry(node, { sparse: true })
  })
  const shape = [Number(group.attribute('MATLAB_sparse')), (columnStart?.shape[0] ?? 1) - 1]
  checkSparseShape(shape)
  const read = (entry: typeof row): Float64Array => entry?.read() ?? new Float64Array()
  return {
    kind: 'sparse',
    name,
    type,
    shape,
    read: () => fromCompressedColumns(shape[0], read(columnStart), read(row), read(values)),
  }
}

function denseEntry(dataset: Hdf5Node, name: string, type: string): DataEntry {
  // `matfile` grows an array with zeros that it does not write.
  const stored = datasetEntry(dataset, { sparse: true })
  const entry = { kind: 'array', name, type, order: 'F' } as const
  // An empty array stores its shape in place of its values.
  if (dataset.attribute('MATLAB_empty'))
    return { ...entry, shape: [...stored.read()], read: () => new Float64Array() }
  const complex = stored.type.startsWith('complex') ? 'complex ' : ''
  return { ...stored, ...entry, type: complex + type, shape: stored.shape.toReversed() }
}

function variableEntries(node: Hdf5Node, name: string): DataEntry[] {
  const type = node.attribute('MATLAB_class')
  if (typeof type !== 'string' || type === 'struct') return []
  if (!NUMERIC.test(type)) return [{ kind: 'other', name, type }]
  return [(node.isDataset ? denseEntry : sparseEntry)(node, name, type)]
}

export async function openMatlab73(source: DataSource, logger: Logger): Promise<DataFile> {
  const root = await openRoot(source, logger)
  const entries = root.file.use(() =>
    root.paths().flatMap((path) =>
      orUnusable(path, () => {
        // `#refs#` and `#subsystem#` hold the insides of cells and objects.
        const node = path.startsWith('#') ? undefined : root.listed(path)
        return node ? variableEntries(node, path.replaceAll('/', '.')) : []
      }),
    ),
  )
  return { entries }
}
