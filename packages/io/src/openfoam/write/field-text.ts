// A case's own field file, edited for another time. All else in it stays byte for byte, so its
// conditions may hold macros and code that only OpenFOAM can work out.
import { posix } from 'node:path'
import { type DataSource, InputError } from '@subspan/core'
import { plainBytes } from '../../bytes/plain'
import { inMemory, latin1, readAll } from '../../bytes/source'
import { Dictionary } from '../dictionary'
import { conditionOn, type FieldClass } from '../field-file'
import type { FoamFile } from '../foam-file'
import { readDictionary } from '../parser'
import { StoredFile } from '../stored-file'
import { nextWord, numbersAfter } from '../tokens'
import type { Patch } from '../topology'
import { listText } from './lists'

/** What follows it replaces earlier entries, once the macros above have taken their values. */
const OVERRIDES = '\n// Predicted by Subspan. These values replace those above.\n#inputMode merge\n'
const RELATIVE_INCLUDE = /(#(?:s?include|includeIfPresent)\s*")([^"$<~/][^"]*)"/g
const LOCATION = /(\bFoamFile\s*\{[^}]*?\blocation\s+)"[^"]*"/

/** In the order of the case's mesh, and of OpenFOAM's components. */
export interface FieldValues {
  internal?: Float64Array
  readonly patches: Map<Patch, Float64Array>
}

/** Two folders within a case, such as `0` and `101`. */
export interface Move {
  readonly from: string
  readonly to: string
}

function textOf(source: DataSource): string {
  return latin1(readAll(plainBytes(source)))
}

/** Includes are found from the folder of the file, so they must lead back to the old one. */
function moved(text: string, { from, to }: Move): string {
  const back = latin1(Buffer.from(posix.relative(`/${to}`, `/${from}`)))
  return text
    .replace(RELATIVE_INCLUDE, (_, directive, name) => `${directive}${posix.join(back, name)}"`)
    .replace(LOCATION, (_, before) => `${before}"${to}"`)
}

/** The file as it is, for another folder. */
export function carriedText(source: DataSource, move: Move): string {
  return moved(textOf(source), move)
}

/** Where the entry of a keyword is, if it can be replaced without changing what any macro means. */
function replaceableSpan(file: FoamFile, keyword: string, limit: number): number[] | undefined {
  const span: number[] = []
  let [depth, hasMacros, isList] = [0, false, false]
  for (let word = nextWord(file); word && file.position <= limit; word = nextWord(file)) {
    if (word === '{') depth++
    if (word === '}') depth--
    if (word === keyword && depth === 0 && span.length === 0) span.push(file.position - word.length)
    if (word === ';' && depth === 0 && span.length === 1) span.push(file.position)
    hasMacros ||= /^-?[$#]/.test(word)
    isList ||= span.length === 1 && word === 'nonuniform'
    numbersAfter(word, file)
  }
  // No patch can take a list of cells for its own value.
  return span.length === 2 && (isList || !hasMacros) ? span : undefined
}

/** Undefined if something in it is not known as words. */
function spelledOut(dictionary: Dictionary): string | undefined {
  const lines = [...dictionary.entries].map(([key, entry]) => {
    if (!(entry instanceof Dictionary))
      return entry.every((token) => typeof token === 'string') && `${key} ${entry.join(' ')};`
    const inner = spelledOut(entry)
    return inner !== undefined && `${key} { ${inner} }`
  })
  return lines.includes(false) ? undefined : lines.join(' ')
}

/** A patch that has its condition by a group or a pattern needs a copy, to hold values of its own. */
function ownCondition(content: Dictionary, patch: Patch, file: string): string {
  const condition = conditionOn(content, patch)
  if (condition && condition === content.dictionary('boundaryField')?.entries.get(patch.name))
    return ''
  const text = condition && spelledOut(condition)
  if (text) return `        ${latin1(Buffer.from(text))}\n`
  throw new InputError(`The condition on the patch "${patch.name}" cannot be worked out.`, {
    file,
    fix: 'Give that patch an entry of its own in boundaryField.',
  })
}

/** The file with these values, for another folder. */
export function predictedText(
  source: DataSource,
  root: DataSource,
  field: FieldClass,
  { internal, patches }: FieldValues,
  move: Move,
): string {
  const stored = new StoredFile(source)
  const header = stored.header()
  const kind = field.type.replace(/^[a-z]+(\w)(\w*)Field.*/, (_, a, b) => a.toLowerCase() + b)
  const entry = (keyword: string, values: Float64Array): string =>
    `${keyword} nonuniform List<${kind}>\n${listText(values, kind, field.components, header)};`

  let text = textOf(source)
  const overrides: string[] = []
  if (internal) {
    text = text.split(OVERRIDES)[0]
    const keyword = field.type.includes('::') ? 'value' : 'internalField'
    const span = stored.read((file) => replaceableSpan(file, keyword, text.length))
    if (span) text = text.slice(0, span[0]) + entry(keyword, internal) + text.slice(span[1])
    else overrides.push(entry(keyword, internal))
  }
  if (patches.size > 0) {
    const kept = new StoredFile(source, undefined, () => inMemory(Buffer.from(text, 'latin1')))
    const content = readDictionary(kept, { root })
    const entries = [...patches].map(([patch, values]) => {
      const condition = ownCondition(content, patch, source.path)
      return `    ${patch.name}\n    {\n${condition}        ${entry('value', values)}\n    }\n`
    })
    overrides.push(`boundaryField\n{\n${entries.join('')}}`)
  }
  return moved(text, move) + (overrides.length > 0 ? `${OVERRIDES}${overrides.join('\n\n')}\n` : '')
}
