import type { DataSource, Format, Provider } from '@subspan/core'
import { isFoamFolder } from '../openfoam/folders'
import { format, headText } from './recognize'

function isOpenFoam(source: DataSource, head: Uint8Array): boolean {
  const hasHeader = (start: Uint8Array): boolean => /\bFoamFile\s*\{/.test(headText(start))
  if (source.list()) return isFoamFolder(source, (file) => hasHeader(file.read(0, 8192)))
  return source.size === 0 ? /\.(open)?foam$/i.test(source.path) : hasHeader(head)
}

export const FOAM_FORMATS: readonly Provider<Format>[] = [
  format(
    'openfoam',
    'An OpenFOAM case, time folder or field, ASCII or binary.',
    isOpenFoam,
    async () => (await import('../openfoam/read')).openFoam,
  ),
]
