import type { Operator, ProductOptions } from '../backend'
import { column, type Matrix, matrix, transpose } from '../matrix'
import { reserve } from './memory'

export function multiply(
  a: Matrix,
  b: Matrix,
  { transposeA, transposeB }: ProductOptions = {},
): Matrix {
  const right = transposeB ? transpose(b) : b
  const [rows, inner] = transposeA ? [a.cols, a.rows] : [a.rows, a.cols]
  if (inner !== right.rows) {
    throw new RangeError(`Cannot multiply ${rows} x ${inner} by ${right.rows} x ${right.cols}.`)
  }
  const { kernels, arrays } = reserve(a.data.length, right.data.length, rows * right.cols)
  const [first, second, product] = arrays
  first.set(a.data)
  second.set(right.data)
  const kernel = transposeA ? kernels.multiplyTransposed : kernels.multiply
  kernel(rows, inner, right.cols, first.byteOffset, second.byteOffset, product.byteOffset)
  return matrix(rows, right.cols, product.slice())
}

export function operator({ rows, cols, data }: Matrix): Operator {
  const { kernels, arrays } = reserve(data.length, cols, rows)
  const [entries, domain, range] = arrays
  entries.set(data)
  const apply = (x: Float64Array, out: Float64Array): void => {
    domain.set(x)
    kernels.multiply(rows, cols, 1, entries.byteOffset, domain.byteOffset, range.byteOffset)
    out.set(range)
  }
  return {
    apply,
    applyTransposed(x, out) {
      range.set(x)
      kernels.multiplyTransposed(
        cols,
        rows,
        1,
        entries.byteOffset,
        range.byteOffset,
        domain.byteOffset,
      )
      out.set(domain)
    },
    applyToBlock(x, out) {
      for (let j = 0; j < x.cols; j++) apply(column(x, j), column(out, j))
    },
  }
}
