import { type DataSource, InputError } from '@subspan/core'
import { linkedFile } from '../bytes/linked'
import { excerpt } from '../bytes/number'
import { plainBytes } from '../bytes/plain'
import { readAll } from '../bytes/source'

import { beyondLimit, damaged, LIMITS } from '../limits'
import { parseXml, type XmlElement } from '../vtk/xml'
import { select } from './xpath'

const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(["'])(.*?)\2\s*>/gs
const LONGEST_ENTITY = 4096

function textOf(source: DataSource): string {
  const bytes = plainBytes(source)
  if (bytes.size > LIMITS.textBytes) throw beyondLimit('The size of the XML', LIMITS.textBytes)
  return new TextDecoder().decode(readAll(bytes))
}

/** Without comments, and with the entities that it declares written out. */
function plainXml(text: string): string {
  const bare = text.replace(/<!--.*?(-->|$)|<!\[CDATA\[|\]\]>/gs, '')
  const entities = new Map([...bare.matchAll(ENTITY)].map(([, name, , value]) => [name, value]))
  let size = bare.length
  return bare.replace(/&([\w.-]+);/g, (whole, name) => {
    const value = entities.get(name) ?? whole
    size += value.length
    if (value.length > LONGEST_ENTITY) throw beyondLimit('The length of an entity', LONGEST_ENTITY)
    if (size > LIMITS.textBytes) throw beyondLimit('The size of the XML', LIMITS.textBytes)
    return value
  })
}

class Document {
  readonly bytes: Buffer
  readonly root: XmlElement
  private readonly selections = new Map<string, XmlElement[]>()

  /** @param included - The other files of the same dataset, by path. */
  constructor(
    readonly source: DataSource,
    private readonly included = new Map<string, Document>(),
  ) {
    this.bytes = Buffer.from(plainXml(textOf(source)))
    this.root = parseXml(this.bytes)
    included.set(source.path, this)
  }

  neighbour(name: string): Document {
    const source = linkedFile(this.source, name)
    return this.included.get(source.path) ?? new Document(source, this.included)
  }

  select(pointer: string): XmlElement[] {
    const found = this.selections.get(pointer) ?? select(this.root, pointer)
    this.selections.set(pointer, found)
    if (found.length > 0) return found
    throw new InputError(`Nothing in ${this.source.path} is at ${excerpt(pointer)}.`)
  }
}

/** An element, in which inclusions and references stand for what they point at. */
export class XdmfElement {
  private constructor(
    private readonly document: Document,
    private readonly xml: XmlElement,
    private readonly depth = 0,
  ) {
    if (depth > LIMITS.nesting) throw beyondLimit('The nesting of inclusions', LIMITS.nesting)
  }

  static root(source: DataSource): XdmfElement {
    const document = new Document(source)
    if (document.root.tag !== 'Xdmf') throw damaged('Its first element is not <Xdmf>.')
    return new XdmfElement(document, document.root)
  }

  get source(): DataSource {
    return this.document.source
  }

  /** False only if no item can be in HDF5, whose library takes time to load. */
  get mayNeedHdf5(): boolean {
    return /Format\s*=\s*["']\s*H|href/i.test(this.document.bytes.toString('latin1'))
  }

  /** The same for all that point at one element. */
  get place(): string {
    return `${this.source.path}@${this.xml.text.start}`
  }

  get text(): string {
    return this.document.bytes.toString('utf8', this.xml.text.start, this.xml.text.end).trim()
  }

  /** The first of these attributes that it has. */
  get(...names: string[]): string | undefined {
    return names.map((name) => this.xml.attributes[name]).find((value) => value !== undefined)
  }

  /** The same in capitals, since keywords come in any case. */
  keyword(...names: string[]): string | undefined {
    return this.get(...names)
      ?.trim()
      .toUpperCase()
  }

  all(tag: string): XdmfElement[] {
    return this.xml.children
      .flatMap((child) => this.inner(child).resolved())
      .filter(({ xml }) => xml.tag === tag)
  }

  need(tag: string): XdmfElement {
    const [first] = this.all(tag)
    if (first) return first
    const name = this.get('Name')
    throw damaged(`The ${this.xml.tag}${name ? ` "${name}"` : ''} has no <${tag}>.`)
  }

  private inner(xml: XmlElement, document = this.document): XdmfElement {
    return new XdmfElement(document, xml, this.depth + 1)
  }

  private resolved(): XdmfElement[] {
    const reference = this.get('Reference')
    const isInclusion = /(^|:)include$/.test(this.xml.tag)
    if (!isInclusion && reference === undefined) return [this]
    const href = this.get('href')
    const document = href ? this.document.neighbour(href) : this.document
    const pointer = isInclusion ? this.get('xpointer') : reference === 'XML' ? this.text : reference
    const targets = document.select(pointer ?? '/Xdmf/Domain/Grid')
    return (isInclusion ? targets : targets.slice(0, 1)).flatMap((target) =>
      this.inner(target, document).resolved(),
    )
  }
}
