// mathjs exports its factories but declares no types for them.
import 'mathjs'

type Factory = (dependencies: object) => unknown

declare module 'mathjs' {
  export const createConditionalNode: Factory
  export const createConstantNode: Factory
  export const createDerivative: Factory
  export const createFunctionNode: Factory
  export const createNode: Factory
  export const createOperatorNode: Factory
  export const createParenthesisNode: Factory
  export const createParse: Factory
  export const createRelationalNode: Factory
  export const createSymbolNode: Factory
  export const createTyped: Factory
  export const createUnitClass: Factory
}
