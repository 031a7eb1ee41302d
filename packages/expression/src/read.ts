import type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from 'mathjs'
import { derivative, parse } from './mathjs-syntax'
import { apply, COMPARISONS, literal, type Operation, type SmoothFunction, type Term } from './term'
import { checkTokens, errorAt } from './tokens'
import { CONSTANTS, FUNCTIONS } from './vocabulary'

const OPERATORS: readonly Operation[] = [
  ...COMPARISONS,
  ...(['add', 'subtract', 'multiply', 'divide', 'unaryMinus', 'pow', 'and', 'or', 'not'] as const),
]

/** mathjs reads the point in "1.*x" as part of the operator. */
const ALIASES = new Map([
  ['dotMultiply', 'multiply'],
  ['dotDivide', 'divide'],
  ['dotPow', 'pow'],
])

function call(name: string, args: Term[]): Term {
  if (name === 'unaryPlus') return args[0]
  const operator = OPERATORS.find((allowed) => allowed === (ALIASES.get(name) ?? name))
  const term = operator ? apply(operator, ...args) : FUNCTIONS.get(name)?.build(...args)
  if (!term) throw new SyntaxError(`"${name}" is not allowed in a formula`)
  return term
}

/** The allow-list: any other kind of node is refused. */
function termOf(node: MathNode, symbol: (name: string) => Term): Term {
  const convert = (child: MathNode): Term => termOf(child, symbol)
  switch (node.type) {
    case 'ConstantNode':
      return literal(Number((node as ConstantNode).value))
    case 'SymbolNode':
      return symbol((node as SymbolNode).name)
    case 'ParenthesisNode':
      return convert((node as ParenthesisNode).content)
    case 'OperatorNode':
      return call((node as OperatorNode).fn, (node as OperatorNode).args.map(convert))
    case 'FunctionNode':
      return call((node as FunctionNode).fn.name, (node as FunctionNode).args.map(convert))
    case 'ConditionalNode': {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode
      return apply('select', convert(condition), convert(trueExpr), convert(falseExpr))
    }
    case 'RelationalNode': {
      const { conditionals, params } = node as RelationalNode
      const sides = params.map(convert)
      const links = conditionals.map((name, i) => call(name, sides.slice(i, i + 2)))
      return links.reduce((a, b) => apply('and', a, b))
    }
    default:
      throw new SyntaxError('This is not a scalar formula')
  }
}

export function readTerm(text: string, variables: readonly string[]): Term {
  const source = text.replace(/\s/g, ' ')
  checkTokens(source, variables)
  try {
    return termOf(parse(source), (name) =>
      variables.includes(name)
        ? { kind: 'variable', name }
        : literal(CONSTANTS.get(name) ?? Number.NaN),
    )
  } catch (error) {
    if (error instanceof RangeError) throw errorAt(source, 0, 'This formula is nested too deeply')
    const { message, char } = error as Error & { char?: number }
    // Only a stray colon, which mathjs reads as a range, gets here without a position.
    const position = char === undefined ? Math.max(0, source.lastIndexOf(':')) : char - 1
    throw errorAt(source, Math.max(0, position), message.replace(/ \(char \d+\)$/, ''))
  }
}

/** f'(argument), by the rules of mathjs. */
export function slopeOf(name: SmoothFunction, argument: Term): Term {
  return termOf(derivative(parse(`${name}(u)`), 'u'), () => argument)
}
