// The units of mathjs over plain numbers, without the rest of its library.
/// <reference path="./mathjs-factories.d.ts" />
import { createUnitClass } from 'mathjs'

export interface Quantity {
  /** In SI base units, but for the offset of a temperature scale. */
  readonly value: number
  equalBase(other: Quantity): boolean
  toNumber(unit: string): number
}

export const Unit = createUnitClass({
  config: { number: 'number', predictable: true },
  addScalar: (a: number, b: number) => a + b,
  subtractScalar: (a: number, b: number) => a - b,
  multiplyScalar: (a: number, b: number) => a * b,
  divideScalar: (a: number, b: number) => a / b,
  pow: Math.pow,
  abs: Math.abs,
  fix: Math.trunc,
  round: Math.round,
  equal: (a: number, b: number) => a === b,
  isNumeric: (a: unknown) => typeof a === 'number',
  format: String,
  number: Number,
  // Read only for reactive power, whose unit is imaginary.
  Complex: { I: Number.NaN },
  BigNumber: Number,
  Fraction: Number,
}) as { parse(text: string): Quantity }
