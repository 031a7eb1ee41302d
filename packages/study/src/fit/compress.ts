import { applyInnerProduct, podOfParts } from '@subspan/basis'
import {
  columnBlocks,
  type Dataset,
  type Field,
  fieldIndices,
  type InnerProduct,
  InputError,
  type LargeMatrix,
  matrixSourceOf,
  modelFields,
  type Services,
  stateFieldsOf,
} from '@subspan/core'
import {
  type Backend,
  column,
  columnRange,
  gather,
  identity,
  type Matrix,
  matrix,
  norm,
  selectRows,
  sparseFromDense,
} from '@subspan/linalg'
import { HELD_SHARE } from '../simulation/sweep'

/** A dataset with few unknowns, whose snapshots have the lengths and angles of the original's in each field. */
export interface Compressed {
  readonly dataset: Dataset
  /** For each field, the mean squared norm of what a snapshot lost. Zero up to the rank that is kept. */
  readonly lost: readonly number[]
}

const RANK = { usual: 256, least: 16 }
const WEIGHTED_AT_ONCE = 16

function fieldRows(states: LargeMatrix, { offset, stride, count }: Field): LargeMatrix {
  if (count === states.rows) return states
  const source = matrixSourceOf(states)
  return {
    rows: count,
    cols: states.cols,
    readBlock(out, row, first) {
      const span = matrix((out.rows - 1) * stride + 1, 1)
      const rows = Int32Array.from({ length: out.rows }, (_, i) => i * stride)
      for (let j = 0; j < out.cols; j++) {
        source.readBlock(span, offset + row * stride, first + j)
        gather(span.data, rows, column(out, j))
      }
    },
  }
}

/** Orthonormal vectors that span a field's snapshots. A field of zeros has none. */
function spanOf(
  services: Services,
  snapshots: LargeMatrix,
  rank: number,
): { modes: Matrix; lost: number } {
  const isZero = (): boolean => {
    for (const { block } of columnBlocks(snapshots)) if (norm(block.data) !== 0) return false
    return true
  }
  if (isZero()) return { modes: matrix(snapshots.rows, 0), lost: 0 }
  const { modes, singularValues } = podOfParts(services, [snapshots], { modes: rank })
  return { modes, lost: norm(singularValues.subarray(modes.cols)) ** 2 / snapshots.cols }
}

/** Each field of a whole state, its vectors, and the field of a small state that holds its coordinates. */
interface Encoding {
  readonly fields: readonly Field[]
  readonly spans: readonly Matrix[]
  readonly targets: readonly Field[]
}

const smallSize = ({ targets }: Encoding): number => targets.length * targets[0].count

/** The coordinates of whole states in each field's vectors. */
function encode(linalg: Backend, encoding: Encoding, states: LargeMatrix): Matrix {
  const { fields, spans, targets } = encoding
  const result = matrix(smallSize(encoding), states.cols)
  const indices = fields.map(fieldIndices)
  for (const { block, first } of columnBlocks(states)) {
    for (const [f, span] of spans.entries()) {
      if (span.cols === 0) continue
      const rows = fields.length > 1 ? selectRows(block, indices[f]) : block
      const { data } = linalg.multiply(span, rows, { transposeA: true })
      const { offset, stride } = targets[f]
      for (let j = 0; j < block.cols; j++) {
        for (let k = 0; k < span.cols; k++)
          result.data[offset + k * stride + (first + j) * result.rows] = data[k + j * span.cols]
      }
    }
  }
  return result
}

/** Q^T W Q, with ones on the diagonal where a field has fewer vectors than another. */
function encodeProduct(
  linalg: Backend,
  encoding: Encoding,
  weights: InnerProduct,
  size: number,
): InnerProduct {
  const { fields, spans, targets } = encoding
  const product = identity(smallSize(encoding))
  for (const [f, span] of spans.entries()) {
    const indices = fieldIndices(fields[f])
    for (let first = 0; first < span.cols; first += WEIGHTED_AT_ONCE) {
      const some = columnRange(span, first, Math.min(span.cols, first + WEIGHTED_AT_ONCE))
      const whole = matrix(size, some.cols)
      for (let j = 0; j < some.cols; j++) {
        for (let i = 0; i < some.rows; i++)
          whole.data[indices[i] + j * size] = some.data[i + j * some.rows]
      }
      const weighted = encode(linalg, encoding, applyInnerProduct(weights, whole))
      for (let j = 0; j < some.cols; j++)
        column(product, targets[f].offset + (first + j) * targets[f].stride).set(
          column(weighted, j),
        )
    }
  }
  return sparseFromDense(product)
}

/**
 * Writes each field in an orthonormal basis of its own snapshots. That changes no POD of any subset
 * of them and no error, so cross-validation runs on the result, at no cost of the full size.
 *
 * @param modes - The most that a model will be asked for.
 */
export function compress(services: Services, dataset: Dataset, modes = 0): Compressed {
  const { linalg, store } = services
  const { states, layout } = dataset
  const stacked = layout
    ? stateFieldsOf(layout.content)
    : [{ name: 'state', components: 1, count: states.rows }]
  const { fields } = modelFields(stacked)
  const room = (HELD_SHARE * (store?.memory ?? Number.POSITIVE_INFINITY)) / (8 * states.rows)
  const rank = Math.max(modes + 1, RANK.least, Math.min(RANK.usual, Math.floor(room)))
  const parts = fields.map((field) => spanOf(services, fieldRows(states, field), rank))
  const spans = parts.map((part) => part.modes)
  if (spans.every(({ cols }) => cols === 0))
    throw new InputError('The snapshots are all zero, so they have no modes.')
  const count = Math.max(...spans.map(({ cols }) => cols))
  const small = stacked.map((field) => ({ ...field, count }))
  const encoding = { fields, spans, targets: modelFields(small).fields }
  const coordinates = encode(linalg, encoding, states)
  const weights = layout?.content.weights
  const content = {
    name: layout?.content.name ?? 'state',
    fields: small,
    first: column(coordinates, 0),
    ...(weights && { weights: encodeProduct(linalg, encoding, weights, states.rows) }),
  }
  return {
    dataset: { ...dataset, states: coordinates, layout: { file: layout?.file ?? 'data', content } },
    lost: parts.map(({ lost }) => lost),
  }
}
