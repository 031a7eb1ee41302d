import { addProduct, at } from './vector'

/** As `STRIP` in src/wasm/rotations.ts. */
const STRIP = 16

function rotateFour(x: usize, y: usize, cosine: v128, sine: v128): void {
  const lowX = v128.load(x)
  const lowY = v128.load(y)
  const highX = v128.load(x, 16)
  const highY = v128.load(y, 16)
  v128.store(x, f64x2.sub(f64x2.mul(cosine, lowX), f64x2.mul(sine, lowY)))
  v128.store(x, f64x2.sub(f64x2.mul(cosine, highX), f64x2.mul(sine, highY)), 16)
  v128.store(y, addProduct(f64x2.mul(sine, lowX), cosine, lowY))
  v128.store(y, addProduct(f64x2.mul(sine, highX), cosine, highY), 16)
}

/**
 * Applies plane rotations, last first, to the rows of a strip of 16 vectors stored row by row.
 * A rotation is 24 bytes: cosine, sine, and two 32-bit row numbers.
 */
export function replayRotations(count: i32, log: usize, strip: usize): void {
  for (let k = count - 1; k >= 0; k--) {
    const entry = at(log, 3 * k)
    const cosine = v128.load64_splat(entry)
    const sine = v128.load64_splat(entry, 8)
    const x = at(strip, STRIP * load<i32>(entry, 16))
    const y = at(strip, STRIP * load<i32>(entry, 20))
    rotateFour(x, y, cosine, sine)
    rotateFour(x + 32, y + 32, cosine, sine)
    rotateFour(x + 64, y + 64, cosine, sine)
    rotateFour(x + 96, y + 96, cosine, sine)
  }
}
