// Cache blocking after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication".
import { gemv, gemvTransposed } from './gemv'
import { innerTile, outerTile } from './tiles'
import { at, get, put } from './vector'
import { EDGE_TILE, PACKED_A, PACKED_B } from './workspace'

const BLOCK_ROWS = 96
const BLOCK_DEPTH = 256
const BLOCK_COLS = 256

/** Adds the part of the edge tile that lies inside C, and clears the tile. */
function flushEdge(rows: i32, cols: i32, c: usize, strideC: i32): void {
  for (let j = 0; j < 4; j++) {
    const source = at(EDGE_TILE, 4 * j)
    const target = at(c, j * strideC)
    if (j < cols) for (let i = 0; i < rows; i++) put(target, i, get(target, i) + get(source, i))
    v128.store(source, f64x2.splat(0))
    v128.store(source, f64x2.splat(0), 16)
  }
}

/** Copies A into strips of four rows. The last strip reads past A; those lanes are never stored. */
function packStrips(rows: i32, depth: i32, a: usize, strideA: i32): void {
  for (let k = 0; k < depth; k++) {
    let source = at(a, k * strideA)
    let target = at(PACKED_A, 4 * k)
    for (let i = 0; i < rows; i += 4) {
      v128.store(target, v128.load(source))
      v128.store(target, v128.load(source, 16), 16)
      source += 32
      target = at(target, 4 * depth)
    }
  }
}

function outerBlock(
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  strideA: i32,
  b: usize,
  strideB: i32,
  c: usize,
  strideC: i32,
): void {
  // A block that spans little memory is in cache as it lies.
  const packed = cols > 8 && strideA * depth > 4096
  if (packed) packStrips(rows, depth, a, strideA)
  const step = at(0, packed ? 4 : strideA)
  for (let j = 0; j < cols; j += 4) {
    const width = min(4, cols - j)
    const right = at(b, j * strideB)
    for (let i = 0; i < rows; i += 4) {
      const left = packed ? at(PACKED_A, i * depth) : at(a, i)
      const tile = at(c, j * strideC + i)
      if (width === 4 && i + 4 <= rows) {
        outerTile(4, depth, alpha, left, step, right, strideB, tile, strideC)
      } else {
        outerTile(width, depth, alpha, left, step, right, strideB, EDGE_TILE, 4)
        flushEdge(min(4, rows - i), width, tile, strideC)
      }
    }
  }
}

function innerBlock(
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  strideA: i32,
  b: usize,
  strideB: i32,
  c: usize,
  strideC: i32,
): void {
  for (let j = 0; j < cols; j += 2) {
    const width = min(2, cols - j)
    const right = at(b, j * strideB)
    for (let i = 0; i < rows; i += 4) {
      const height = min(4, rows - i)
      const left = at(a, i * strideA)
      const tile = at(c, j * strideC + i)
      if (width === 2 && height === 4) {
        innerTile(4, 2, depth, alpha, left, strideA, right, strideB, tile, strideC)
      } else {
        innerTile(height, width, depth, alpha, left, strideA, right, strideB, EDGE_TILE, 4)
        flushEdge(height, width, tile, strideC)
      }
    }
  }
}

function packTransposed(depth: i32, cols: i32, b: usize, strideB: i32): void {
  for (let first = 0; first < depth; first += 8) {
    const last = min(first + 8, depth)
    for (let j = 0; j < cols; j++) {
      for (let k = first; k < last; k++) put(PACKED_B, j * depth + k, get(b, k * strideB + j))
    }
  }
}

/** C += alpha op(A) op(B), where C is rows x cols and op(A) is rows x inner. */
export function gemm(
  transposeA: bool,
  transposeB: bool,
  rows: i32,
  cols: i32,
  inner: i32,
  alpha: f64,
  a: usize,
  strideA: i32,
  b: usize,
  strideB: i32,
  c: usize,
  strideC: i32,
): void {
  if (cols === 1 && !transposeB) {
    if (transposeA) gemvTransposed(inner, rows, alpha, a, strideA, b, c)
    else gemv(rows, inner, alpha, a, strideA, b, c)
    return
  }
  for (let j = 0; j < cols; j += BLOCK_COLS) {
    const width = min(BLOCK_COLS, cols - j)
    for (let k = 0; k < inner; k += BLOCK_DEPTH) {
      const depth = min(BLOCK_DEPTH, inner - k)
      if (transposeB) packTransposed(depth, width, at(b, k * strideB + j), strideB)
      const right = transposeB ? PACKED_B : at(b, j * strideB + k)
      const stride = transposeB ? depth : strideB
      for (let i = 0; i < rows; i += BLOCK_ROWS) {
        const height = min(BLOCK_ROWS, rows - i)
        const left = at(a, transposeA ? i * strideA + k : k * strideA + i)
        const block = at(c, j * strideC + i)
        if (transposeA)
          innerBlock(height, width, depth, alpha, left, strideA, right, stride, block, strideC)
        else outerBlock(height, width, depth, alpha, left, strideA, right, stride, block, strideC)
      }
    }
  }
}
