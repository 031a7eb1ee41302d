import { equationWeights } from '@subspan/basis'
import { type Basis, fieldIndices, InputError, type Model, suggest } from '@subspan/core'
import { fromColumns, type Matrix, scaleRows, transpose } from '@subspan/linalg'
import type { Options } from './options'

type ConstantWeight = Options['weight']

export function checkWeight(weight: ConstantWeight, model: Model, modes = 1): void {
  if (Array.isArray(weight)) {
    if (weight.length >= modes && weight.every((row) => row.length === model.size)) return
    throw new InputError('The weight matrix has the wrong shape.', {
      path: ['weight'],
      fix: `Give at least ${modes} rows of ${model.size} numbers.`,
    })
  }
  const names = model.fields.map(({ name }) => name)
  const unknown = Object.keys(weight ?? {}).find((name) => !names.includes(name))
  if (unknown === undefined) return
  throw new InputError('The model has no such field.', {
    path: ['weight', unknown],
    fix: suggest(unknown, names),
  })
}

/** Factors by field join the scale of the equations, so that hyper-reduction sees them too. */
export function withFieldWeights<B extends Basis>(
  basis: B,
  model: Model,
  weight: ConstantWeight,
): B {
  if (!weight || Array.isArray(weight)) return basis
  const scale = basis.scale?.slice() ?? new Float64Array(model.size).fill(1)
  for (const field of model.fields) {
    if (!Object.hasOwn(weight, field.name)) continue
    for (const entry of fieldIndices(field)) scale[entry] /= weight[field.name]
  }
  return { ...basis, scale }
}

/** The matrix with these rows, applied to the scaled equations. */
export function matrixWeight(basis: Basis, rows: readonly number[][]): Matrix {
  return transpose(scaleRows(fromColumns(rows), equationWeights(basis)))
}
