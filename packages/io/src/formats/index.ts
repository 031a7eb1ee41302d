// This folder holds only the tests of content. Each reader is imported when a file needs it.
import type { Format, Provider } from '@subspan/core'
import { ARRAY_FORMATS } from './arrays'
import { MESH_FORMATS } from './meshes'
import { FOAM_FORMATS } from './openfoam'
import { TABLE_FORMATS } from './tables'
import { VTK_FORMATS } from './vtk'

/** The first that recognizes a file reads it. */
export const FORMATS: readonly Provider<Format>[] = [
  ...TABLE_FORMATS,
  ...ARRAY_FORMATS,
  ...VTK_FORMATS,
  ...MESH_FORMATS,
  ...FOAM_FORMATS,
]
