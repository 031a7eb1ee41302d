import { InputError, suggest } from '@subspan/core'
import { CONSTANTS, FUNCTIONS, NUMBER, WORD_OPERATORS } from './vocabulary'

export interface Token {
  readonly kind: 'number' | 'name' | 'operator' | 'other'
  readonly text: string
  /** Of its first character, from 0. */
  readonly position: number
}

const TOKEN = new RegExp(
  String.raw`(${NUMBER})|([A-Za-z_]\w*)|([<>=!]=|\*(?!\*)|[-+/^()<>?:,])|\*\*|&&|\|\||\S`,
  'gu',
)

const FIXES = new Map([
  ['**', 'Write a power as a^b.'],
  ['&&', 'Write "and".'],
  ['&', 'Write "and".'],
  ['||', 'Write "or".'],
  ['|', 'Write "or", or abs(a).'],
  ['!', 'Write "not".'],
  ['%', 'Write mod(a, b).'],
  ['=', 'Give the right-hand side alone, or compare with "==".'],
])

const CONTEXT_CHARACTERS = 40

/** An error that quotes the formula, with a mark under the character at `position`. */
export function errorAt(source: string, position: number, problem: string, fix = ''): InputError {
  const start = Math.max(0, position - CONTEXT_CHARACTERS)
  const excerpt = source.slice(start, position + CONTEXT_CHARACTERS).replace(/\p{C}/gu, '?')
  const mark = `${' '.repeat(position - start)}^`
  return new InputError(`${problem} (character ${position + 1}).`, {
    fix: `${fix}\n    ${excerpt}\n    ${mark}`,
  })
}

function tokenize(source: string): Token[] {
  return Array.from(source.matchAll(TOKEN), ({ 0: text, 1: number, 2: name, 3: sign, index }) => {
    if (sign || WORD_OPERATORS.includes(text)) return { kind: 'operator', text, position: index }
    if (number) return { kind: 'number', text, position: index }
    return { kind: name ? 'name' : 'other', text, position: index }
  })
}

function countArguments(tokens: readonly Token[], opening: number): number | undefined {
  let depth = 0
  let count = 1
  for (let i = opening; i < tokens.length; i++) {
    const { text } = tokens[i]
    if (text === '(') depth++
    if (text === ',' && depth === 1) count++
    if (text === ')' && --depth === 0) return i === opening + 1 ? 0 : count
  }
  return undefined
}

const isOperand = (token: Token): boolean => token.kind === 'number' || token.kind === 'name'

/**
 * Refuses unknown characters and names, wrong calls and implied products. This is done on the
 * text because a mathjs tree keeps no positions.
 */
export function checkTokens(source: string, variables: readonly string[]): void {
  const tokens = tokenize(source)
  const values = [...new Set([...variables, ...CONSTANTS.keys()])]
  for (const [i, token] of tokens.entries()) {
    const { kind, text } = token
    const fail = (problem: string, fix?: string): never => {
      throw errorAt(source, token.position, problem, fix)
    }
    const previous = tokens[i - 1]
    const followsValue =
      previous && (previous.text === ')' || (isOperand(previous) && !FUNCTIONS.has(previous.text)))
    const isCall = tokens[i + 1]?.text === '('
    const arity = FUNCTIONS.get(text)?.arity

    if (kind === 'other')
      fail(`${JSON.stringify(text)} is not allowed in a formula`, FIXES.get(text))
    if (kind === 'number' && !Number.isFinite(Number(text))) fail('This number is too large')
    if (followsValue && (isOperand(token) || text === '(')) {
      fail(
        'An operator is missing',
        'Write * between factors. A unit may only follow a lone number.',
      )
    }
    if (arity !== undefined && isCall && !followsValue) {
      const count = countArguments(tokens, i + 1)
      if (count !== undefined && (arity === 'several' ? count < 2 : count !== arity)) {
        const wanted = arity === 'several' ? '2 or more' : arity
        fail(`"${text}" takes ${wanted} argument${arity === 1 ? '' : 's'}, not ${count}`)
      }
    } else if (kind === 'name' && !values.includes(text)) {
      if (arity !== undefined) fail(`"${text}" is a function`, `Write ${text}(...).`)
      if (text === 'ln') fail('Unknown function "ln"', 'The natural logarithm is "log".')
      if (isCall) fail(`Unknown function "${text}"`, suggest(text, [...FUNCTIONS.keys()]))
      // Any one letter is one edit from any other, so a guess would mislead.
      const fix = text.length > 1 ? suggest(text, values) : `Choose from: ${values.join(', ')}.`
      fail(`Unknown name "${text}"`, fix)
    }
  }
}
