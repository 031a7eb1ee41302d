import { posix } from 'node:path'
import { unpackedEntry } from '../netcdf/unpack'
import type { Variable } from '../netcdf/variable'
import { datasetEntry } from './datasets'
import type { Listed } from './list'
import type { Hdf5Node } from './node'

// NetCDF-4 keeps its dimensions as HDF5's dimension scales.

const FLOAT = 1

export function isNetcdf4(root: Hdf5Node, objects: readonly Listed[]): boolean {
  return (
    root.attributeNames.includes('_NCProperties') ||
    objects.some(({ node }) => node?.isDataset && node.attributeNames.includes('_Netcdf4Dimid'))
  )
}

/** A dimension without a coordinate variable is a dataset that was never written. */
export function isBareDimension(node: Hdf5Node): boolean {
  return `${node.attribute('NAME')}`.startsWith('This is a netCDF dimension but not')
}

function dimensionsOf(node: Hdf5Node, path: string): string[] {
  const shape = node.metadata.shape ?? [0]
  if (node.attribute('CLASS') === 'DIMENSION_SCALE')
    return shape.map((_, axis) => (axis === 0 ? path : ''))
  const has = (name: string): boolean => node.attributeNames.includes(name)
  const labels = has('DIMENSION_LABELS') ? node.use((one) => one.get_dimension_labels()) : []
  return shape.map((_, axis) => {
    const [scale] = has('DIMENSION_LIST') ? node.use((one) => one.get_attached_scales(axis)) : []
    const label = labels[axis]
    return scale ?? (label ? posix.join(posix.dirname(path), label) : '')
  })
}

/** A dataset with its values unpacked, and its attributes, which any writer may give it. */
export function variableOf(node: Hdf5Node, path: string, isNetcdf: boolean): Variable {
  const variable: Variable = {
    entry: datasetEntry(node, { name: path }),
    dimensions: dimensionsOf(node, path),
    attribute: (name) => node.attribute(name),
    isFloat: (name) =>
      node.attributeNames.includes(name) &&
      node.use(({ attrs }) => attrs[name].metadata.type === FLOAT),
  }
  return { ...variable, entry: unpackedEntry(variable, isNetcdf) }
}
