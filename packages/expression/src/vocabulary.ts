import { apply, literal, SMOOTH_FUNCTIONS, STEP_FUNCTIONS, type Term } from './term'

export interface KnownFunction {
  readonly arity: number | 'several'
  build(...args: Term[]): Term
}

const ONE = literal(1)
const square = (a: Term): Term => apply('multiply', a, a)

function modulo(a: Term, b: Term): Term {
  return apply('subtract', a, apply('multiply', b, apply('floor', apply('divide', a, b))))
}

/** Every function that a formula may call. */
export const FUNCTIONS: ReadonlyMap<string, KnownFunction> = new Map<string, KnownFunction>([
  ...([...SMOOTH_FUNCTIONS, ...STEP_FUNCTIONS, 'abs'] as const).map(
    (name): [string, KnownFunction] => [name, { arity: 1, build: (a) => apply(name, a) }],
  ),
  ...(['min', 'max'] as const).map((name): [string, KnownFunction] => [
    name,
    { arity: 'several', build: (...args) => args.reduce((a, b) => apply(name, a, b)) },
  ]),
  ['sec', { arity: 1, build: (a) => apply('divide', ONE, apply('cos', a)) }],
  ['sech', { arity: 1, build: (a) => apply('divide', ONE, apply('cosh', a)) }],
  ['pow', { arity: 2, build: (a, b) => apply('pow', a, b) }],
  ['atan2', { arity: 2, build: (a, b) => apply('atan2', a, b) }],
  ['hypot', { arity: 2, build: (a, b) => apply('sqrt', apply('add', square(a), square(b))) }],
  ['mod', { arity: 2, build: modulo }],
])

/** A variable may take one of these names, and then hides the constant. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
])

export const WORD_OPERATORS: readonly string[] = ['and', 'or', 'not', 'mod']

/** Words that the parser never reads as a variable. */
export const KEYWORDS: readonly string[] = [
  ...WORD_OPERATORS,
  ...['xor', 'to', 'in', 'true', 'false', 'null', 'undefined', 'NaN', 'Infinity'],
]

/** The source of a regular expression for an unsigned number. */
export const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`
