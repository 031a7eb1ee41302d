import type { Format, Provider } from '@subspan/core'
import { format, headMatches } from './recognize'

export const VTK_FORMATS: readonly Provider<Format>[] = [
  format(
    'vtk',
    'A VTK unstructured grid (.vtu, .pvtu) or a series of them (.pvd).',
    headMatches(/<VTKFile\s/),
    async () => (await import('../vtk/read')).openVtk,
  ),
]
