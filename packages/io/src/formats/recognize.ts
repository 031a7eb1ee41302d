import type { DataFile, DataSource, Format, Logger, Provider } from '@subspan/core'
import * as z from 'zod'
import { uncompressedHead } from '../bytes/inflate'
import { latin1 } from '../bytes/source'

type Reader = (source: DataSource, logger: Logger) => DataFile | Promise<DataFile>

/** A format whose reader is imported only when a file needs it. */
export function format(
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

export function headText(head: Uint8Array): string {
  return latin1(uncompressedHead(head)).replace(/^\xef\xbb\xbf/, '')
}

export function headMatches(pattern: RegExp): Format['recognizes'] {
  return (_, head) => pattern.test(headText(head))
}
