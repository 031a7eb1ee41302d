export * from './compile'
export {
  constantFormula,
  type Formula,
  type FormulaOptions,
  formula,
  parseFormula,
} from './formula'
export * from './parameters'
export { parseQuantity, quantity } from './quantity'
export { type Moment, sampleFormula } from './sample'
