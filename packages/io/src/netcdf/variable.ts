import type { ArrayEntry } from '@subspan/core'

/** A variable of NetCDF's data model, in a classic file or in HDF5. */
export interface Variable {
  /** As it is stored. */
  readonly entry: ArrayEntry
  /** The name of each axis. Those in HDF5 are paths, and empty where an axis has none. */
  readonly dimensions: readonly string[]
  attribute(name: string): string | readonly number[] | undefined
  /** Whether it has this attribute, in floating point. */
  isFloat(attribute: string): boolean
}

export function textOf(variable: Variable, attribute: string): string {
  const value = variable.attribute(attribute)
  return typeof value === 'string' ? value.trim() : ''
}

/** A path without its groups. */
export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}
