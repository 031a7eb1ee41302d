import { posix } from 'node:path'
import {
  type DataEntry,
  type DataFile,
  type DataSource,
  decodeText,
  InputError,
  type Logger,
} from '@subspan/core'
import { inflate } from '../bytes/inflate'
import { inMemory, readAll } from '../bytes/source'
import { damaged } from '../limits'
import { verified, type ZipMember, zipMembers } from '../numpy/zip'
import { isNumber, splitCells } from '../table/cells'
import { type Lines, splitLines } from '../table/lines'
import { parseTable, type TableOptions, tableEntry } from '../table/read'
import { requireSmallText } from '../table/text'
import { orUnusable } from '../usable'
import { descendants, parseXml, type XmlElement } from '../vtk/xml'
import { elements, sheetAsCsv, stringIn, type Workbook } from './sheet'

const WORKBOOK = 'xl/workbook.xml'

type Members = ReadonlyMap<string, ZipMember>

function readPart(members: Members, name: string): string {
  const member = members.get(name)
  if (!member) throw damaged(`The workbook lacks its part ${name}.`)
  requireSmallText(member.size)
  const stored = readAll(member.stored)
  const bytes = member.deflated ? inflate('raw', stored, member.size) : stored
  verified(member, inMemory(bytes))
  return decodeText(bytes)
}

/** The elements at a path in a small part, whatever the prefix of their tags. */
function find(members: Members, name: string, ...tags: string[]): XmlElement['attributes'][] {
  const xml = readPart(members, name).replace(/(?<=<\/?)\w+:/g, '')
  const found = descendants(parseXml(new TextEncoder().encode(xml)), ...tags)
  return found.map(({ attributes }) => attributes)
}

/** Formats 14 to 22 and 45 to 47 are the built-in dates and times (ECMA-376, part 1, 18.8.30). */
function dateStyles(members: Members, name: string): boolean[] {
  const custom = find(members, name, 'numFmts', 'numFmt')
  return find(members, name, 'cellXfs', 'xf').map(({ numFmtId }) => {
    const code = custom.find((format) => format.numFmtId === numFmtId)?.formatCode
    if (code !== undefined) return /yy|dd|h:m|m:s/i.test(code.replace(/"[^"]*"|\\./g, ''))
    const id = Number(numFmtId)
    return (id >= 14 && id <= 22) || (id >= 45 && id <= 47)
  })
}

interface Sheet {
  readonly name: string
  readonly isHidden: boolean
  read(): Lines
}

function listSheets(members: Members): Sheet[] {
  const links = find(members, 'xl/_rels/workbook.xml.rels', 'Relationship').map((link) => ({
    id: link.Id,
    kind: posix.basename(link.Type ?? ''),
    part: posix.resolve('/xl', link.Target ?? '').slice(1),
  }))
  const partOf = (wanted: string): string | undefined =>
    links.find(({ kind, part }) => kind === wanted && members.has(part))?.part
  const [strings, styles] = [partOf('sharedStrings'), partOf('styles')]
  const items = strings ? [...elements(readPart(members, strings), 'si')] : []
  const workbook: Workbook = {
    strings: items.map(([, item]) => stringIn(item)),
    isDate: styles ? dateStyles(members, styles) : [],
  }
  return find(members, WORKBOOK, 'sheets', 'sheet').flatMap((sheet) => {
    const [, id] = Object.entries(sheet).find(([key]) => key.endsWith(':id')) ?? []
    const link = links.find((candidate) => candidate.id === id)
    if (link?.kind !== 'worksheet') return []
    const read = (): Lines => {
      const csv = sheetAsCsv(readPart(members, link.part), workbook)
      return { ...splitLines(csv), declared: ',' }
    }
    return [{ name: sheet.name ?? link.part, isHidden: /hidden/i.test(sheet.state ?? ''), read }]
  })
}

function holdsNumbers(sheet: Sheet): boolean {
  try {
    return sheet.read().rows.some(({ text }) => splitCells(text, ',').some(isNumber))
  } catch (error) {
    // It is listed with its fault.
    if (InputError.is(error)) return true
    throw error
  }
}

/** Undefined for a zip that is no workbook. */
export function openWorkbook(
  source: DataSource,
  logger: Logger,
  { header }: TableOptions,
): DataFile | undefined {
  const members = new Map(zipMembers(source).map((member) => [member.name, member]))
  if (!members.has(WORKBOOK)) return undefined
  const visible = listSheets(members).filter(({ isHidden }) => !isHidden)
  const sheets = visible.length > 1 ? visible.filter(holdsNumbers) : visible
  if (sheets.length === 0) throw new InputError('No sheet of the workbook holds numbers.')
  const entryOf = (sheet: Sheet, name: string): DataEntry =>
    tableEntry(
      { name, type: 'sheet' },
      (listener) => parseTable(sheet.read(), { header, decimal: 'point' }, listener),
      logger,
    )
  if (sheets.length === 1) return { entries: [entryOf(sheets[0], 'table')] }
  const entries = sheets.flatMap((sheet) =>
    orUnusable(sheet.name, () => [entryOf(sheet, sheet.name)]),
  )
  const [only, other] = entries.filter(({ kind }) => kind === 'table')
  const faulty = entries.find(({ kind }) => kind === 'other')
  if (faulty && !only) throw new InputError(`Sheet "${faulty.name}": ${faulty.type}`)
  if (faulty && !other)
    logger.warn(`Only the sheet "${only.name}" is a table. In "${faulty.name}": ${faulty.type}`)
  return { entries }
}
