import { type Matrix, matrix } from '../matrix'
import { borrow } from './memory'

/** As in assembly/rotations.ts, which also fixes the layout of a logged rotation. */
const STRIP = 16
const MAX_CHUNK = 3 * 8192

/**
 * The plane rotations of a QR iteration, whose product holds the eigenvectors or singular vectors.
 * Replaying them backwards on unit vectors forms just the vectors that are wanted.
 */
export class RotationLog {
  /** Of the latest rotation. */
  cosine = 1
  sine = 0
  private readonly full: Float64Array[] = []
  private numbers = new Float64Array(3 * 64)
  private planes = new Int32Array(this.numbers.buffer)
  private used = 0

  /** Logs the rotation in the plane (i, j) that takes (x, y) to (r, 0), and returns r. */
  rotate(i: number, j: number, x: number, y: number): number {
    let length = Math.sqrt(x * x + y * y)
    if (length < 1e-140) length = Math.hypot(x, y)
    this.cosine = length > 1e-300 ? x / length : 1
    this.sine = length > 1e-300 ? y / length : 0
    if (this.used === this.numbers.length) this.startChunk()
    this.numbers[this.used] = this.cosine
    this.numbers[this.used + 1] = this.sine
    this.planes[2 * this.used + 4] = i
    this.planes[2 * this.used + 5] = j
    this.used += 3
    return length
  }

  /** The chosen columns of the product of all rotations, which is size x size. */
  columns(size: number, chosen: readonly number[]): Matrix {
    const strips = Math.ceil(chosen.length / STRIP)
    const indexOf = (i: number, j: number): number =>
      (j - (j % STRIP)) * size + i * STRIP + (j % STRIP)
    return borrow([this.numbers.length, strips * STRIP * size], ({ kernels, arrays }) => {
      const [log, vectors] = arrays
      for (const [j, i] of chosen.entries()) vectors[indexOf(i, j)] = 1
      for (const chunk of [...this.full, this.numbers.subarray(0, this.used)].reverse()) {
        log.set(chunk)
        for (let strip = 0; strip < strips; strip++) {
          const start = vectors.byteOffset + 8 * strip * STRIP * size
          kernels.replayRotations(chunk.length / 3, log.byteOffset, start)
        }
      }
      const result = matrix(size, chosen.length)
      for (let j = 0; j < chosen.length; j++) {
        const start = indexOf(0, j)
        for (let i = 0; i < size; i++) result.data[i + j * size] = vectors[start + i * STRIP]
      }
      return result
    })
  }

  private startChunk(): void {
    this.full.push(this.numbers)
    this.numbers = new Float64Array(Math.min(2 * this.used, MAX_CHUNK))
    this.planes = new Int32Array(this.numbers.buffer)
    this.used = 0
  }
}
