import { KERNELS_BASE64 } from './binary.generated'

/** The exports of `assembly/index.ts`. Pointers are byte offsets. */
export interface Kernels {
  multiply(rows: number, inner: number, cols: number, a: number, b: number, c: number): void
  multiplyTransposed(
    rows: number,
    inner: number,
    cols: number,
    a: number,
    b: number,
    c: number,
  ): void
  factorQr(rows: number, cols: number, a: number, taus: number, order: number): void
  applyQ(
    rows: number,
    reflectors: number,
    a: number,
    taus: number,
    cols: number,
    b: number,
    transposed: number,
  ): void
  solveUpper(size: number, stride: number, r: number, x: number): void
  orthogonalizeColumns(size: number, a: number, v: number): void
  factorLu(
    size: number,
    lower: number,
    upper: number,
    stride: number,
    a: number,
    pivots: number,
  ): number
  solveLu(
    size: number,
    lower: number,
    upper: number,
    stride: number,
    a: number,
    pivots: number,
    x: number,
  ): void
}

/** Zeroed arrays in one WebAssembly memory, and the kernels that work on that memory. */
export interface Reservation {
  readonly kernels: Kernels
  readonly arrays: Float64Array[]
}

interface Slab {
  readonly kernels: Kernels
  readonly buffer: ArrayBuffer
  used: number
}

const PAGE_BYTES = 65_536
const SLAB_BYTES = 256 * PAGE_BYTES
const MAX_BYTES = 65_536 * PAGE_BYTES

let compiled: WebAssembly.Module | undefined
let current: Slab | undefined

function createSlab(bytes: number): Slab {
  if (bytes + PAGE_BYTES > MAX_BYTES) {
    throw new RangeError('This operation needs more than the 4 GiB that WebAssembly can address.')
  }
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (c) => c.charCodeAt(0)))
  const memory = new WebAssembly.Memory({ initial: 1 + Math.ceil(bytes / PAGE_BYTES) })
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } })
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer, used: PAGE_BYTES }
}

function alignedBytes(length: number): number {
  return 16 * Math.ceil(length / 2)
}

/**
 * Cuts arrays from a slab. A slab never grows, so its views stay valid, and the garbage collector
 * frees it with its last view.
 */
export function reserve(...lengths: number[]): Reservation {
  const bytes = lengths.reduce((sum, length) => sum + alignedBytes(length), 0)
  let slab = current
  if (bytes > SLAB_BYTES / 2) {
    slab = createSlab(bytes)
  } else if (!slab || slab.used + bytes > slab.buffer.byteLength) {
    slab = createSlab(SLAB_BYTES)
    current = slab
  }
  const arrays: Float64Array[] = []
  for (const length of lengths) {
    arrays.push(new Float64Array(slab.buffer, slab.used, length))
    slab.used += alignedBytes(length)
  }
  return { kernels: slab.kernels, arrays }
}
