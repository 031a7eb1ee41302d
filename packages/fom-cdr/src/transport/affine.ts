import type { Coefficient } from '@subspan/core'
import { constantFormula, type Formula, sampleFormula } from '@subspan/expression'
import { matrix } from '@subspan/linalg'
import { OPERATOR_KINDS, type OperatorKind, type Problem } from './problem'
import { slopeOf } from './slope'

/** A product of coefficients times a formula that is free of the affine parameters. */
export interface Piece {
  readonly factors: readonly number[]
  readonly shape: Formula
}

/** @see Forms for `index`. */
export type BoundaryPiece = Piece & { readonly index: number }
export type OperatorPiece = Piece & { readonly kind: OperatorKind }

/** Every formula of a problem as a sum of pieces. */
export interface AffineProblem {
  readonly coefficients: readonly Coefficient[]
  readonly nonAffineParameters: readonly string[]
  /** The coefficients of the operator at u = 0, and their slopes in u. */
  readonly linear: readonly OperatorPiece[]
  readonly bilinear: readonly OperatorPiece[]
  readonly source: readonly Piece[]
  readonly fluxes: readonly BoundaryPiece[]
  readonly values: readonly BoundaryPiece[]
  /** Of the time derivatives of the values. */
  readonly valueRates: readonly BoundaryPiece[]
}

const [ZERO, ONE] = [0, 1].map(constantFormula)
const ANYWHERE = matrix(2, 1)

/** Undefined unless the equations are at most quadratic in u, with operators of fixed shapes. */
export function separate(problem: Problem): AffineProblem | undefined {
  const { operator, source, parameters } = problem
  if (source.uses('u') || Object.values(operator).some((formula) => formula.degreeIn(['u']) > 1))
    return undefined
  const coefficients: Coefficient[] = []
  const nonAffine = new Set<string>()

  function factorOf(coefficient: Coefficient): number[] {
    const known = coefficients.findIndex(({ name }) => name === coefficient.name)
    return [known < 0 ? coefficients.push(coefficient) - 1 : known]
  }

  /** @param name - Names the coefficient if the whole formula is one. */
  function split(formula: Formula, name: string): Piece[] {
    if (formula.constant === 0) return []
    if (formula.constant === undefined && !formula.uses('x') && !formula.uses('y'))
      return [{ factors: factorOf(uniformCoefficient(formula, name)), shape: ONE }]
    const affine: string[] = []
    for (const parameter of Object.keys(parameters).filter(formula.uses)) {
      if (formula.degreeIn([...affine, parameter]) <= 1) affine.push(parameter)
      else nonAffine.add(parameter)
    }
    const zeros = Object.fromEntries(affine.map((parameter) => [parameter, ZERO]))
    const slopes = affine.map((parameter) => ({
      factors: factorOf({ name: parameter, value: (values) => values[parameter] }),
      shape: formula.derivative(parameter).substitute(zeros),
    }))
    return [{ factors: [], shape: formula.substitute(zeros) }, ...slopes]
  }

  const ofOperator = (pick: (formula: Formula) => Formula, label: string): OperatorPiece[] =>
    OPERATOR_KINDS.flatMap((kind) =>
      split(pick(operator[kind]).substitute({ u: ZERO }), `${label} ${kind}`).map((piece) => ({
        ...piece,
        kind,
      })),
    )
  const ofBoundary = (
    data: Problem['values'],
    label: string,
    pick = (formula: Formula): Formula => formula,
  ): BoundaryPiece[] =>
    data.flatMap(({ tag, formula }, index) =>
      split(pick(formula), `${label} on ${tag}`).map((piece) => ({ ...piece, index })),
    )

  const pieces = {
    linear: ofOperator((formula) => formula, 'coefficient of'),
    bilinear: ofOperator((formula) => slopeOf(formula, 'u'), 'slope of'),
    source: split(source, 'the source'),
    fluxes: ofBoundary(problem.fluxes, 'flux'),
    values: ofBoundary(problem.values, 'value'),
    valueRates: ofBoundary(problem.values, 'rate', (formula) => slopeOf(formula, 't')),
  }
  const { linear, bilinear, values } = pieces
  const inOperators = [...linear, ...bilinear, ...(bilinear.length > 0 ? values : [])]
  if (inOperators.some(({ shape }) => shape.uses('t'))) return undefined
  return { ...pieces, coefficients, nonAffineParameters: [...nonAffine] }
}

function uniformCoefficient(formula: Formula, name: string): Coefficient {
  const out = new Float64Array(1)
  return {
    name,
    timeDependent: formula.uses('t'),
    value: (parameters, time) => sampleFormula(formula, ANYWHERE, { time, parameters }, out)[0],
  }
}
