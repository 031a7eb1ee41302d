import { type Token, unquote } from './dictionary'
import type { FoamFile } from './foam-file'

/** The number of components of each kind of value. */
export const COMPONENTS: Readonly<Record<string, number>> = {
  scalar: 1,
  vector: 3,
  sphericalTensor: 1,
  symmTensor: 6,
  tensor: 9,
}

const [QUOTE, BACKSLASH] = [...'"\\'].map((mark) => mark.charCodeAt(0))

function textFrom(file: FoamFile, start: number): string {
  return file.bytes.toString('utf8', start, file.position)
}

function skipString(file: FoamFile): void {
  for (file.position++; file.bytes[file.position] !== QUOTE; file.position++) {
    if (file.remaining <= 0) throw file.unexpected('', 'a closing quote')
    if (file.bytes[file.position] === BACKSLASH) file.position++
  }
  file.position++
}

/** Macros in braces may nest. */
function skipMacro(file: FoamFile): void {
  let depth = 0
  file.position++
  do {
    if (file.remaining <= 0) throw file.unexpected('', '"}"')
    if (file.startsWith('{')) depth++
    if (file.startsWith('}')) depth--
    file.position++
  } while (depth > 0)
}

/** The next word, string, bracket, `${macro}` or `#{ code #}`; empty at the end of the file. */
export function nextWord(file: FoamFile): string {
  file.skipSpace()
  const start = file.position
  if (file.startsWith('"')) skipString(file)
  else if (file.startsWith('#{')) file.skipPast('#}')
  else if (file.startsWith('${')) skipMacro(file)
  else {
    // A string or a comment may follow with no space.
    const end = file.word().search(/"|\/\/|\/\*/)
    if (end > 0) file.position = start + end
  }
  return textFrom(file, start)
}

/** As `nextWord`, but brackets belong to a keyword, as in `div(phi,U)`. */
export function nextKeyword(file: FoamFile): string {
  file.skipSpace()
  const start = file.position
  const word = nextWord(file)
  if (!/^[a-z]/i.test(word)) return word
  const ahead = file.bytes.toString('latin1', file.position, file.position + 256)
  const rest = /^\([^\s;{}]*(?=[\s{])/.exec(ahead)?.[0] ?? ''
  // `value(1 2 3)` is a keyword and its value.
  if (rest.split('(').length === rest.split(')').length) file.position += rest.length
  return textFrom(file, start)
}

/** Passes the argument of a directive: code in braces, a string or a word. */
export function skipArgument(file: FoamFile): void {
  let depth = 0
  do {
    const word = nextWord(file)
    if (!word) throw file.unexpected(word, '"}"')
    if (word === '{') depth++
    if (word === '}') depth--
  } while (depth > 0)
}

/** The arguments of `#remove`: a name, or names in brackets. */
export function nextNames(file: FoamFile): string[] {
  if (!file.comes('(')) return [unquote(nextWord(file))]
  const names: string[] = []
  file.expect('(')
  for (let word = nextWord(file); word && word !== ')'; word = nextWord(file))
    names.push(unquote(word))
  return names
}

/** The numbers after a word such as `List<vector>`; undefined if the list is of another kind. */
export function numbersAfter(word: string, file: FoamFile): Token | undefined {
  const kind = /^List<(\w+)>$/.exec(word)?.[1]
  if (!kind || !/^\d+$/.test(file.peek())) return undefined
  if (Object.hasOwn(COMPONENTS, kind)) return file.list(COMPONENTS[kind])
  if (kind === 'label') return file.list(1, file.header.label)
  if (kind !== 'bool' || !file.header.isBinary) return undefined
  return file.list(1, { type: 'uint8', little: true })
}
