import {
  apply,
  isLiteral,
  literal,
  memoized,
  type Operation,
  SMOOTH_FUNCTIONS,
  type SmoothFunction,
  type Term,
} from './term'

export type SlopeRule = (name: SmoothFunction, argument: Term) => Term

const ZERO = literal(0)
const ONE = literal(1)
const isZero = (a: Term): boolean => isLiteral(a, 0)

function plus(a: Term, b: Term): Term {
  if (isZero(a)) return b
  return isZero(b) ? a : apply('add', a, b)
}

function minus(a: Term, b: Term): Term {
  if (isZero(b)) return a
  return isZero(a) ? apply('unaryMinus', b) : apply('subtract', a, b)
}

const times = (a: Term, b: Term): Term => (isZero(a) || isZero(b) ? ZERO : apply('multiply', a, b))

/** The chain rule, such that sqrt(u^2 + v^2) has slope zero at the origin, not NaN. */
function chain(outer: Term, inner: Term): Term {
  return inner.kind === 'number' ? times(outer, inner) : apply('chain', outer, inner)
}

/**
 * d(root)/d(name). `slopeOf` differentiates the smooth functions; the rules here join them, and
 * follow the active branch of what is piecewise, which mathjs cannot. At a kink of abs, min or max
 * the slope is the mean of both sides, as in a central difference.
 */
export function differentiate(root: Term, name: string, slopeOf: SlopeRule): Term {
  const slope = memoized((term): Term => {
    if (term.kind === 'number') return ZERO
    if (term.kind === 'variable') return term.name === name ? ONE : ZERO
    const slopes = term.args.map(slope)
    if (slopes.every(isZero)) return ZERO
    const smooth = SMOOTH_FUNCTIONS.find((candidate) => candidate === term.kind)
    if (smooth) return chain(slopeOf(smooth, term.args[0]), slopes[0])
    return combine(term.kind, term, term.args, slopes)
  })
  return slope(root)
}

function combine(
  kind: Operation,
  value: Term,
  [a, b]: readonly Term[],
  [da, db, dc]: Term[],
): Term {
  switch (kind) {
    case 'add':
      return plus(da, db)
    case 'subtract':
      return minus(da, db)
    case 'unaryMinus':
      return minus(ZERO, da)
    case 'multiply':
    case 'chain':
      return plus(times(da, b), times(a, db))
    case 'divide':
      return apply('divide', minus(da, times(value, db)), b)
    case 'pow': {
      const byBase = times(b, apply('pow', a, apply('subtract', b, ONE)))
      return plus(chain(byBase, da), times(chain(apply('log', a), value), db))
    }
    case 'atan2':
      return apply('divide', minus(times(b, da), times(a, db)), plus(times(a, a), times(b, b)))
    case 'abs':
      return times(apply('sign', a), da)
    case 'min':
    case 'max': {
      const beats = kind === 'min' ? 'smaller' : 'larger'
      const mean = times(literal(0.5), plus(da, db))
      return apply('select', apply(beats, a, b), da, apply('select', apply(beats, b, a), db, mean))
    }
    case 'select':
      return isZero(db) && isZero(dc) ? ZERO : apply('select', a, db, dc)
    default:
      return ZERO
  }
}
