import type { DataSource } from '@subspan/core'
import { plainHead } from '../bytes/plain'
import type { Encoding } from '../bytes/scalars'

// The OpenFOAM user guide, "Basic input/output file format".

export const HEAD_BYTES = 8192
/** The class of a collated file, which holds one block for each rank. */
export const COLLATED = 'decomposedBlockData'

const HEADER = /\bFoamFile\s*(?:\/\/[^\r\n]*\s*)?\{([^}]*)\}/

export interface FoamHeader {
  readonly className: string
  readonly isBinary: boolean
  readonly label: Encoding
  readonly scalar: Encoding
  readonly note: string
}

/** The start of a file's content; empty for a folder. */
export function headOf(source: DataSource): string {
  return source.size === 0 ? '' : plainHead(source.read(0, HEAD_BYTES))
}

function headerValue(header: string, key: string): string {
  const found = new RegExp(`(?:^|[\\s;])${key}\\s+("[^"]*"|[^;\\s]+)`).exec(header)
  return found?.[1].replaceAll('"', '') ?? ''
}

/** The first header in a text, and where it ends. */
export function parseHeader(text: string): { header: FoamHeader; end: number } | undefined {
  const found = HEADER.exec(text)
  if (!found) return undefined
  const body = found[1].replace(/(?<=^|[\s;])\/\/[^\r\n]*/g, '')
  const arch = headerValue(body, 'arch')
  const little = !arch.includes('MSB')
  const header: FoamHeader = {
    className: headerValue(body, 'class'),
    isBinary: headerValue(body, 'format') === 'binary',
    label: { type: arch.includes('label=64') ? 'int64' : 'int32', little },
    scalar: { type: arch.includes('scalar=32') ? 'float32' : 'float64', little },
    note: headerValue(body, 'note'),
  }
  return { header, end: found.index + found[0].length }
}

/** The class of what a file holds, collated or not; empty if it has no header. */
export function foamClass(source: DataSource): string {
  const head = headOf(source)
  const outer = parseHeader(head)
  if (outer?.header.className !== COLLATED) return outer?.header.className ?? ''
  return parseHeader(head.slice(outer.end))?.header.className ?? ''
}
