import { type DataSource, type Format, type Provider, wideEncoding } from '@subspan/core'
import * as z from 'zod'
import { uncompressedHead } from '../bytes/inflate'
import { latin1 } from '../bytes/source'
import { foreignFormat } from '../table/foreign'
import { format, headText } from './recognize'

const HEAD_BYTES = 8192
/** Enough for the directory of a workbook. */
const ZIP_TAIL_BYTES = 65536
const TECPLOT =
  /^\s*(#.*[\r\n]\s*)*((TITLE|FILETYPE)\s*=[\s\S]*\b(VARIABLES\s*=|ZONE\b)|VARIABLES\s*=|ZONE[\s,]+\w+\s*=|DATASETAUXDATA\s)/i

function decodedHead(head: Uint8Array): string {
  const start = uncompressedHead(head)
  return new TextDecoder(wideEncoding(start) ?? 'utf-8').decode(start)
}

function isText(head: Uint8Array): boolean {
  return head.length > 0 && (wideEncoding(head) !== undefined || !decodedHead(head).includes('\0'))
}

/** A zip that begins with a file of another kind than NumPy's, and lists none of those. */
function isOtherZip(source: DataSource, head: Uint8Array): boolean {
  if (latin1(head.subarray(0, 4)) !== 'PK\x03\x04') return false
  const first = latin1(head.subarray(30, 30 + head[26] + 256 * head[27]))
  if (first.endsWith('.npy') || !/[./]|^(mimetype|fileversion)$/.test(first)) return false
  const tail = source.read(Math.max(0, source.size - ZIP_TAIL_BYTES), ZIP_TAIL_BYTES)
  return !latin1(tail).includes('.npy')
}

function foreign(source: DataSource, head: Uint8Array): Error | undefined {
  const bytes = headText(head)
  const asBytes = /^(\xff\xfe|\xfe\xff)/.test(bytes) ? undefined : foreignFormat(source, bytes)
  return asBytes ?? foreignFormat(source, decodedHead(head))
}

function refuseForeign(source: DataSource): void {
  const error = foreign(source, source.list() ? new Uint8Array() : source.read(0, HEAD_BYTES))
  if (error) throw error
}

const header = z
  .boolean()
  .optional()
  .describe('Whether a first row of numbers is the header; judged if left out.')

const tableOptions = z.strictObject({
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark; detected if left out.'),
  header,
})

/** As the last resort, it also names the formats that no reader takes. */
const table: Provider<Format, typeof tableOptions> = {
  id: 'table',
  summary: 'Numbers in text, apart by commas, semicolons, tabs or spaces.',
  options: tableOptions,
  create: (options, { logger }) => ({
    lastResort: true,
    recognizes: (source, head) => isText(head) || foreign(source, head) !== undefined,
    async open(source) {
      refuseForeign(source)
      return (await import('../table/read')).openTable(source, logger, options)
    },
  }),
}

const xlsxOptions = z.strictObject({ header })

const xlsx: Provider<Format, typeof xlsxOptions> = {
  id: 'xlsx',
  summary: 'The sheets of an Excel workbook.',
  options: xlsxOptions,
  create: (options, { logger }) => ({
    recognizes: isOtherZip,
    async open(source) {
      const workbook = (await import('../xlsx/read')).openWorkbook(source, logger, options)
      if (workbook) return workbook
      throw foreign(source, source.read(0, HEAD_BYTES))
    },
  }),
}

const tecplot = format(
  'tecplot',
  'The zones of a Tecplot ASCII file.',
  (_, head) => TECPLOT.test(decodedHead(head)),
  async () => (await import('../tecplot/read')).openTecplot,
)

export const TABLE_FORMATS: readonly Provider<Format>[] = [table, xlsx, tecplot]
