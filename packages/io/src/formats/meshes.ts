import { type Format, InputError, type Provider } from '@subspan/core'
import { plainHead } from '../bytes/plain'
import { format } from './recognize'

function startsLike(pattern: RegExp): Format['recognizes'] {
  return (_, head) => pattern.test(plainHead(head))
}

/** The geometry of an EnSight case, which says nothing of the variables and times. */
const ENSIGHT_GEOMETRY = /^.{0,4}(C|Fortran) Binary|[\r\n]node id \w+\s+element id /i
const ENSIGHT_CASE = /^[ \t]*FORMAT\b[\s\S]*?^[ \t]*type\s*:\s*(ensight|master_server)/im

export const MESH_FORMATS: readonly Provider<Format>[] = [
  format(
    'gmsh',
    'A Gmsh mesh, its views or both: format 2.2 or 4.1, ASCII or binary.',
    startsLike(/^\s*(\$(MeshFormat|Comments|PostFormat)\s|(\/\/.*[\r\n]\s*)*View\s*"[^"]*"\s*\{)/),
    async () => (await import('../gmsh/read')).openGmsh,
  ),
  format(
    'ensight',
    'An EnSight Gold case: ASCII, C binary or Fortran binary.',
    (source, head) =>
      [ENSIGHT_CASE, ENSIGHT_GEOMETRY].some((start) => startsLike(start)(source, head)),
    async () => {
      const { openEnsight } = await import('../ensight/read')
      return (source, logger) => {
        if (ENSIGHT_CASE.test(plainHead(source.read(0, 8192)))) return openEnsight(source, logger)
        throw new InputError('This is the geometry of an EnSight case.', {
          fix: 'Name its .case file.',
        })
      }
    },
  ),
]
