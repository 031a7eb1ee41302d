import type { Format, Provider } from '@subspan/core'
import { plainHead } from '../bytes/plain'
import { VTK_STARTS } from '../vtk/starts'
import { format } from './recognize'

function vtkFormat(id: string, summary: string, start: RegExp): Provider<Format> {
  return format(
    id,
    summary,
    (_, head) => start.test(plainHead(head)),
    async () => (await import('../vtk/read')).openVtk,
  )
}

export const VTK_FORMATS: readonly Provider<Format>[] = [
  vtkFormat(
    'vtk',
    'VTK XML: .vtu, .vtp, .vti, .vtr, .vts, their parallel forms, blocks (.vtm) and series (.pvd).',
    VTK_STARTS.xml,
  ),
  vtkFormat('vtk-legacy', 'Legacy VTK (.vtk), ASCII or binary.', VTK_STARTS.legacy),
  vtkFormat(
    'vtk-series',
    "ParaView's list of VTK files and their times (.series).",
    VTK_STARTS.series,
  ),
]
