import {
  type DataFile,
  type DataSource,
  type Format,
  isNpy,
  type Logger,
  type Provider,
} from '@subspan/core'
import * as z from 'zod'
import { latin1 } from './bytes/source'

// Only the tests of content live here. Each reader is imported when a file needs it.

type Reader = (source: DataSource, logger: Logger) => DataFile | Promise<DataFile>

function format(
  id: string,
  summary: string,
  recognizes: Format['recognizes'],
  load: () => Promise<Reader>,
): Provider<Format> {
  return {
    id,
    summary,
    options: z.strictObject({}),
    create: (_, { logger }) => ({
      recognizes,
      open: async (source) => (await load())(source, logger),
    }),
  }
}

function headMatches(pattern: RegExp): Format['recognizes'] {
  return (_, head) => pattern.test(latin1(head).replace(/^\xef\xbb\xbf/, ''))
}

export const FORMATS: readonly Provider<Format>[] = [
  format(
    'npy',
    'A NumPy array.',
    (_, head) => isNpy(head),
    async () => (await import('./numpy/read')).openNpy,
  ),
  format(
    'npz',
    'A zip of NumPy arrays, compressed or not.',
    (_, head) => ['PK\x03\x04', 'PK\x05\x06'].includes(latin1(head.subarray(0, 4))),
    async () => (await import('./numpy/read')).openNpz,
  ),
  format(
    'gmsh',
    'A Gmsh mesh with its views: format 2.2 or 4.1, ASCII or binary.',
    headMatches(/^\s*\$(MeshFormat|Comments)\s/),
    async () => (await import('./gmsh/read')).openGmsh,
  ),
]
