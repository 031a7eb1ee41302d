import type { Format, Provider } from '@subspan/core'
import { format, headMatches } from './recognize'

export const MESH_FORMATS: readonly Provider<Format>[] = [
  format(
    'gmsh',
    'A Gmsh mesh with its views: format 2.2 or 4.1, ASCII or binary.',
    headMatches(/^\s*\$(MeshFormat|Comments)\s/),
    async () => (await import('../gmsh/read')).openGmsh,
  ),
]
