import { bufferOf } from '../bytes/source'
import { beyondLimit, damaged, LIMITS } from '../limits'

// VTK's files are not always XML, since raw bytes may follow <AppendedData>, and their text can be
// longer than a string. So this reads the tags alone, and notes where the text lies.

export interface XmlElement {
  readonly tag: string
  readonly attributes: Readonly<Record<string, string | undefined>>
  readonly children: XmlElement[]
  /** The longest run of text directly inside it, in bytes. */
  text: { start: number; end: number }
}

/** A tag may list thousands of times. */
const LONGEST_TAG = 2 ** 20
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

export function decodeEntities(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos));/gi,
    (whole, decimal, hex, name) => {
      if (name) return ENTITIES[name] ?? whole
      const code = decimal ? Number(decimal) : Number.parseInt(hex, 16)
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole
    },
  )
}

/** The position of the `>` that closes the tag at `start`; one within quotes does not. */
function tagEnd(bytes: Uint8Array, start: number): number {
  let quote = ''
  for (let i = start; i < Math.min(bytes.length, start + LONGEST_TAG); i++) {
    const character = String.fromCharCode(bytes[i])
    if (quote) quote = character === quote ? '' : quote
    else if (character === '"' || character === "'") quote = character
    else if (character === '>') return i
  }
  throw damaged(`The XML tag at byte ${start} does not end.`)
}

function parseTag(source: string, end: number): XmlElement {
  const pairs = [...source.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)]
  return {
    tag: /^[^\s/]*/.exec(source)?.[0] ?? '',
    attributes: Object.fromEntries(pairs.map(([, key, a, b]) => [key, decodeEntities(a ?? b)])),
    children: [],
    text: { start: end + 1, end: end + 1 },
  }
}

/** The root element. Reading stops at `<AppendedData>`, whose text then starts where its data does. */
export function parseXml(content: Uint8Array): XmlElement {
  const bytes = bufferOf(content)
  const open: XmlElement[] = []
  for (let position = 0; ; ) {
    const start = bytes.indexOf('<', position)
    if (start < 0) throw damaged('The XML ends before its tags are closed.')
    const parent = open.at(-1)
    if (parent && start - position > parent.text.end - parent.text.start)
      parent.text = { start: position, end: start }
    if (bytes.toString('latin1', start, start + 4) === '<!--') {
      const close = bytes.indexOf('-->', start + 4)
      position = close < 0 ? bytes.length : close + 3
      continue
    }
    const end = tagEnd(bytes, start)
    const source = bytes.toString('utf8', start + 1, end)
    position = end + 1
    if (/^[?!]/.test(source)) continue
    if (source.startsWith('/')) {
      if (source.slice(1).trim() !== open.pop()?.tag)
        throw damaged(`The XML tag at byte ${start} closes no open one.`)
      if (parent && open.length === 0) return parent
      continue
    }
    const element = parseTag(source, end)
    parent?.children.push(element)
    if (source.endsWith('/')) continue
    if (open.push(element) > LIMITS.nesting) throw beyondLimit('The nesting of XML', LIMITS.nesting)
    if (element.tag !== 'AppendedData') continue
    const data = bytes.indexOf('_', position) + 1
    element.text = { start: data, end: data }
    return open[0]
  }
}

/** The elements at a path of tags below `parent`. */
export function descendants(parent: XmlElement, ...tags: string[]): XmlElement[] {
  return tags.reduce(
    (level, wanted) =>
      level.flatMap(({ children }) => children.filter(({ tag }) => tag === wanted)),
    [parent],
  )
}
