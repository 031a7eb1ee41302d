import type { DataSource, Format, Provider } from '@subspan/core'
import { isFoamFolder } from '../openfoam/folders'
import { headOf, parseHeader } from '../openfoam/header'
import { format } from './recognize'

function hasHeader(source: DataSource): boolean {
  return parseHeader(headOf(source)) !== undefined
}

function isOpenFoam(source: DataSource): boolean {
  if (source.list()) return isFoamFolder(source, hasHeader)
  return source.size === 0 ? /\.(open)?foam$/i.test(source.path) : hasHeader(source)
}

export const FOAM_FORMATS: readonly Provider<Format>[] = [
  format(
    'openfoam',
    'An OpenFOAM case, time folder or field; serial, decomposed or collated.',
    isOpenFoam,
    async () => (await import('../openfoam/read')).openFoam,
  ),
]
