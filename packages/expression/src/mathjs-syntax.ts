// The parser and the differentiator of mathjs, made from their factories. Its trees are never
// evaluated, so they get none of the function library, which is slow to load.
/// <reference path="./mathjs-factories.d.ts" />
import type { MathNode } from 'mathjs'
import {
  createConditionalNode,
  createConstantNode,
  createDerivative,
  createFunctionNode,
  createNode,
  createOperatorNode,
  createParenthesisNode,
  createParse,
  createRelationalNode,
  createSymbolNode,
  createTyped,
} from 'mathjs/number'

function unsupported(): never {
  throw new SyntaxError('This is not a scalar formula')
}

const Node = createNode({ mathWithTransform: {} })
const SymbolNode = createSymbolNode({ Node, math: {} })
const shared = {
  typed: createTyped({}),
  config: { number: 'number' },
  numeric: Number,
  SymbolNode,
  ConstantNode: createConstantNode({ Node, isBounded: Number.isFinite }),
  FunctionNode: createFunctionNode({ Node, SymbolNode, math: {} }),
  OperatorNode: createOperatorNode({ Node }),
  ParenthesisNode: createParenthesisNode({ Node }),
}

export const parse = createParse({
  ...shared,
  ConditionalNode: createConditionalNode({ Node }),
  RelationalNode: createRelationalNode({ Node }),
  AccessorNode: unsupported,
  ArrayNode: unsupported,
  AssignmentNode: unsupported,
  BlockNode: unsupported,
  FunctionAssignmentNode: unsupported,
  IndexNode: unsupported,
  ObjectNode: unsupported,
  RangeNode: unsupported,
}) as (source: string) => MathNode

export const derivative = createDerivative({
  ...shared,
  parse,
  simplify: (tree: MathNode) => tree,
  equal: (a: number, b: number) => a === b,
  isZero: (a: number) => a === 0,
}) as (tree: MathNode, variable: string) => MathNode
