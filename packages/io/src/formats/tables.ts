import { type Format, type Provider, wideEncoding } from '@subspan/core'
import * as z from 'zod'
import { headText } from './recognize'

const tableOptions = z.strictObject({
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark; detected if left out.'),
})

const table: Provider<Format, typeof tableOptions> = {
  id: 'table',
  summary: 'Numbers in text, apart by commas, semicolons, tabs or spaces.',
  options: tableOptions,
  create: ({ decimal }, { logger }) => ({
    lastResort: true,
    recognizes: (_, head) =>
      head.length > 0 && (wideEncoding(head) !== undefined || !headText(head).includes('\0')),
    open: async (source) => (await import('../table/read')).openTable(source, logger, decimal),
  }),
}

export const TABLE_FORMATS: readonly Provider<Format>[] = [table]
