// Which entries of a file the user means.
import {
  type ArrayEntry,
  chooseEntry,
  InputError,
  isNumericEntry,
  type Logger,
  matchHeading,
  type NumericEntry,
  type OpenFile,
  suggest,
} from '@subspan/core'
import { fieldOf, largestEntry } from '../snapshots/layout'

/** An entry, and the name that it has among the fields of the model. */
export interface NamedEntry {
  readonly name: string
  readonly entry: NumericEntry
}

const LOCATION = /(?<=^|:)(cell|point):/

const bare = (name: string): string => name.replace(/^\//, '')

/** Those on the whole domain. */
export function domainFields({ entries }: OpenFile): ArrayEntry[] {
  return entries.filter(
    (entry): entry is ArrayEntry =>
      entry.kind === 'array' &&
      entry.field !== undefined &&
      !entry.name.startsWith(`${entry.field.part}:`),
  )
}

/** The name by which the user can ask for just this entry. */
function uniqueName(file: OpenFile, entry: NumericEntry): string {
  const isTwin = (other: NumericEntry): boolean =>
    other !== entry && other.name === entry.name && fieldOf(other) !== undefined
  const location = fieldOf(entry)?.location
  const isShared = location && file.entries.filter(isNumericEntry).some(isTwin)
  return isShared ? `${location}:${entry.name}` : entry.name
}

function candidatesFor(file: OpenFile, wanted: string): NumericEntry[] {
  const numeric = file.entries.filter(isNumericEntry)
  const names = numeric.map(({ name }) => bare(name))
  const location = names.includes(bare(wanted)) ? undefined : LOCATION.exec(wanted)?.[1]
  const matching = matchHeading(bare(location ? wanted.replace(LOCATION, '') : wanted), names)
  if (new Set(matching).size > 1) return []
  const found = numeric.filter(({ name }) => bare(name) === matching[0])
  const fields = found.filter((entry) => fieldOf(entry))
  if (location) return fields.filter((entry) => fieldOf(entry)?.location === location)
  return fields.length > 0 ? fields : found
}

function entryNamed(file: OpenFile, wanted: string, logger: Logger): NumericEntry {
  const [entry, twin] = candidatesFor(file, wanted)
  if (twin && fieldOf(twin))
    logger.warn(
      `"${wanted}" is on both points and cells. Taking --field ${uniqueName(file, entry)}; the other is ${uniqueName(file, twin)}.`,
    )
  if (entry) return entry
  if (file.entries.some(({ name }) => bare(name) === bare(wanted)))
    return chooseEntry({ ...file, name: wanted }, isNumericEntry, 'array of numbers')
  const names = file.entries.filter(isNumericEntry).map((other) => uniqueName(file, other))
  throw new InputError(`It holds nothing named "${wanted}".`, {
    file: file.path,
    fix: suggest(wanted, names),
  })
}

/** A comma parts two names, unless it is within one. */
function splitNames(file: OpenFile, names: readonly string[]): string[] {
  return names.flatMap((name) =>
    candidatesFor(file, name).length > 0 ? name : name.split(/\s*,\s*/),
  )
}

function unnamedEntries(file: OpenFile, takesAll: boolean, logger: Logger): NumericEntry[] {
  const fields = domainFields(file)
  if (fields.length === 1 || (takesAll && fields.length > 0)) return fields
  const isContainer = file.entries.some((entry) => isNumericEntry(entry) && !fieldOf(entry))
  const pool = fields.length > 0 ? fields : file.entries.filter(isNumericEntry)
  const largest = isContainer && largestEntry(pool, logger)
  if (largest) return [largest]
  if (fields.length === 0) return [chooseEntry(file, isNumericEntry, 'array of numbers')]
  const names = fields.map((entry) => uniqueName(file, entry))
  throw new InputError(`It holds several entries: ${names.slice(0, 20).join(', ')}.`, {
    file: file.path,
    fix: `Name one or more, as in --field ${names[0]} or ${file.path}:${names[0]}`,
  })
}

/**
 * The entries with these names, or else the obvious ones.
 *
 * @param takesAll - The file is a table, whose columns were all exported on purpose.
 */
export function chooseEntries(
  file: OpenFile,
  names: readonly string[],
  takesAll: boolean,
  logger: Logger,
): NamedEntry[] {
  const entries =
    names.length > 0
      ? splitNames(file, names).map((name) => entryNamed(file, name, logger))
      : unnamedEntries(file, takesAll, logger)
  const repeated = entries.find((entry, k) => entries.indexOf(entry) < k)
  if (repeated) throw new InputError(`"${repeated.name}" is named twice.`, { fix: 'Give it once.' })
  for (const { note } of entries) if (note) logger.note(note)
  return entries.map((entry) => {
    const isShared = entries.some((other) => other !== entry && other.name === entry.name)
    return { entry, name: bare(isShared ? uniqueName(file, entry) : entry.name) || 'state' }
  })
}
