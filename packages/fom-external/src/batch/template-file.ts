// One file of a template: its hash, and its text if that has placeholders.
import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { placeholdersIn } from './placeholders'

/** Latin-1 keeps each byte, so it serves UTF-8 and every code page. */
type Encoding = 'latin1' | 'utf16le' | 'utf16be'

export interface FileText {
  readonly text: string
  readonly encoding: Encoding
}

export interface FileContent {
  readonly hash: string
  /** Only of a text file that has placeholders. */
  readonly fillable?: FileText
}

const CHUNK_BYTES = 2 ** 20
const BYTE_ORDER_MARKS: Record<string, Encoding> = { fffe: 'utf16le', feff: 'utf16be' }

function decode(bytes: Buffer, encoding: Encoding): string {
  return encoding === 'utf16be' ? bytes.swap16().toString('utf16le') : bytes.toString(encoding)
}

export function encode({ text, encoding }: FileText): Buffer {
  if (encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16()
  return Buffer.from(text, encoding)
}

async function fillableText(path: string, encoding: Encoding): Promise<FileText | undefined> {
  const bytes = await readFile(path)
  if (encoding !== 'latin1' && bytes.length % 2 === 1) return undefined
  const text = decode(bytes, encoding)
  if (text.includes('\0') || placeholdersIn(text).length === 0) return undefined
  return { text, encoding }
}

/** A file with a null character is binary. Only text that may have a placeholder is held whole. */
export async function readContent(path: string): Promise<FileContent> {
  const hash = createHash('sha256')
  let encoding: Encoding | undefined
  let hasNull = false
  let hasBraces = false
  let previous = ''
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
    hash.update(chunk)
    encoding ??= BYTE_ORDER_MARKS[chunk.toString('hex', 0, 2)] ?? 'latin1'
    hasNull ||= chunk.includes(0)
    hasBraces ||= chunk.includes('{{') || previous + chunk.toString('latin1', 0, 1) === '{{'
    previous = chunk.toString('latin1', chunk.length - 1)
  }
  const mayFill = encoding !== 'latin1' || (hasBraces && !hasNull)
  const fillable = encoding && mayFill ? await fillableText(path, encoding) : undefined
  return { hash: hash.digest('hex'), fillable }
}
