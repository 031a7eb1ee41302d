/** Functions of one argument, named as in both mathjs and JavaScript's Math. */
export const SMOOTH_FUNCTIONS = [
  'sqrt',
  'exp',
  'log',
  'log10',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
] as const
export const STEP_FUNCTIONS = ['sign', 'floor', 'ceil', 'round'] as const
export const COMPARISONS = [
  'smaller',
  'smallerEq',
  'larger',
  'largerEq',
  'equal',
  'unequal',
] as const

export type SmoothFunction = (typeof SMOOTH_FUNCTIONS)[number]

export type Operation =
  | SmoothFunction
  | (typeof STEP_FUNCTIONS)[number]
  | (typeof COMPARISONS)[number]
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'unaryMinus'
  | 'pow'
  | 'abs'
  | 'min'
  | 'max'
  | 'atan2'
  | 'and'
  | 'or'
  | 'not'
  /** a ? b : c */
  | 'select'
  /** a b, but zero wherever b is, even if a is infinite. */
  | 'chain'

/** A checked formula. Terms are immutable, and may share their arguments. */
export type Term =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: Operation; readonly args: readonly Term[] }

const ARITHMETIC: Partial<Record<Operation, (a: number, b: number) => number>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  unaryMinus: (a) => -a,
}

export function literal(value: number): Term {
  return { kind: 'number', value }
}

export function isLiteral(term: Term, value: number): boolean {
  return term.kind === 'number' && term.value === value
}

/** Arithmetic on numbers is done at once, and factors and powers of one are dropped. */
export function apply(kind: Operation, ...args: Term[]): Term {
  const numbers = args.flatMap((arg) => (arg.kind === 'number' ? [arg.value] : []))
  const fold = ARITHMETIC[kind]
  if (fold && numbers.length === args.length) return literal(fold(numbers[0], numbers[1]))
  if (kind === 'multiply' && isLiteral(args[0], 1)) return args[1]
  if (['multiply', 'divide', 'pow'].includes(kind) && isLiteral(args[1], 1)) return args[0]
  return { kind, args }
}

/** Visits each distinct term once, however often it is shared. */
export function memoized<T>(visit: (term: Term) => T): (term: Term) => T {
  const results = new Map<Term, T>()
  return (term) => {
    if (!results.has(term)) results.set(term, visit(term))
    return results.get(term) as T
  }
}

export function variablesIn(root: Term): Set<string> {
  const names = new Set<string>()
  const collect = memoized((term): void => {
    if (term.kind === 'variable') names.add(term.name)
    else if (term.kind !== 'number') term.args.forEach(collect)
  })
  collect(root)
  return names
}

export function substitute(root: Term, replacements: ReadonlyMap<string, Term>): Term {
  const replace = memoized((term): Term => {
    if (term.kind === 'number') return term
    if (term.kind === 'variable') return replacements.get(term.name) ?? term
    return apply(term.kind, ...term.args.map(replace))
  })
  return replace(root)
}

export function degreeIn(root: Term, variables: readonly string[]): number {
  const degree = memoized((term): number => {
    if (term.kind === 'number') return 0
    if (term.kind === 'variable') return variables.includes(term.name) ? 1 : 0
    const degrees = term.args.map(degree)
    const [first, second] = degrees
    const highest = Math.max(...degrees)
    if (highest === 0 || ['add', 'subtract', 'unaryMinus'].includes(term.kind)) return highest
    if (term.kind === 'multiply' || term.kind === 'chain') return first + second
    if (term.kind === 'divide' && second === 0) return first
    if (term.kind === 'select' && first === 0) return highest
    const exponent = term.kind === 'pow' && term.args[1].kind === 'number' ? term.args[1].value : 0
    return Number.isInteger(exponent) && exponent > 0 ? first * exponent : Number.POSITIVE_INFINITY
  })
  return degree(root)
}
