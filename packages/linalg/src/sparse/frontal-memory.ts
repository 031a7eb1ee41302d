import { reserve } from '../wasm/memory'
import { type FrontTree, NO_FRONT } from './analysis'

/** The exports of `assembly/front-*.ts`. Pointers are byte offsets. */
interface FrontKernels {
  extendAdd(order: number, block: number, places: number, size: number, front: number): void
  factorFront(
    size: number,
    summed: number,
    front: number,
    labels: number,
    threshold: number,
    floors: number,
    weakest: number,
    scratch: number,
  ): number
  splitFront(size: number, pivots: number, front: number, block: number): void
  forwardFront(
    size: number,
    pivots: number,
    factors: number,
    labels: number,
    rhs: number,
    work: number,
  ): void
  backwardFront(
    size: number,
    pivots: number,
    factors: number,
    labels: number,
    rhs: number,
    solution: number,
    work: number,
  ): void
}

export interface FrontalMemory {
  readonly kernels: FrontKernels
  /** Labels and factors fill it from the start; Schur complements are stacked from the end. */
  readonly arena: Float64Array
  /** The arena again, for the labels. */
  readonly integers: Int32Array
  readonly places: Int32Array
  readonly floors: Float64Array
  readonly weakest: Float64Array
  readonly rhs: Float64Array
  readonly solution: Float64Array
  readonly work: Float64Array
}

export function frontalMemory(unknowns: number, capacity: number): FrontalMemory {
  const vectors = Array<number>(5).fill(unknowns)
  const { kernels, arrays } = reserve(...vectors, 1, capacity)
  const [places, floors, rhs, solution, work, weakest, arena] = arrays
  return {
    kernels: kernels as unknown as FrontKernels,
    arena,
    integers: new Int32Array(arena.buffer, arena.byteOffset, 2 * capacity),
    places: new Int32Array(places.buffer, places.byteOffset, unknowns),
    floors,
    weakest,
    rhs,
    solution,
    work,
  }
}

/** The numbers that a front needs while it is factored: labels, entries, spare columns, scratch. */
export function frontRoom(size: number): number {
  return size + size * (size + 4) + 65 * (size + 4)
}

/** The numbers that it keeps: labels, L and U. */
export function factorRoom(size: number, pivots: number): number {
  return size + pivots * (2 * size - pivots)
}

/** The arena that is enough if no pivot is delayed. */
export function plannedCapacity(tree: FrontTree): number {
  const { fronts, unknownStart, ownCount, lastChild, previousSibling } = tree
  const sizeOf = (f: number): number => unknownStart[f + 1] - unknownStart[f]
  const blockRoom = (f: number): number => (sizeOf(f) - ownCount[f]) ** 2
  let used = 0
  let peak = 0
  for (let f = 0; f < fronts; f++) {
    peak = Math.max(peak, used + frontRoom(sizeOf(f)) + blockRoom(f))
    for (let child = lastChild[f]; child !== NO_FRONT; child = previousSibling[child]) {
      used -= blockRoom(child)
    }
    used += factorRoom(sizeOf(f), ownCount[f]) + blockRoom(f)
  }
  return peak
}
