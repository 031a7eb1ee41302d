import { type FrontTree, NO_FRONT } from './analysis'
import {
  type FrontalMemory,
  factorRoom,
  frontalMemory,
  frontRoom,
  plannedCapacity,
} from './frontal-memory'

/** A pivot must be this share of the largest entry in its column, or it waits for a later front. */
const PIVOT_THRESHOLD = 0.01
const GROWTH = 1.3

/**
 * Multifrontal LU with threshold pivoting and delayed pivots (Duff and Reid, "The multifrontal
 * solution of unsymmetric sets of linear equations", 1984).
 *
 * A front holds its own unknowns, then those that its children delayed, then its border. Memory is
 * taken anew only when delays outgrow it.
 */
export class MultifrontalLu {
  private memory: FrontalMemory
  // For each front: its order, its pivots, and where its labels and its Schur complement lie.
  private readonly sizes: Int32Array
  private readonly pivots: Int32Array
  private readonly labelsAt: Int32Array
  private readonly blockAt: Int32Array

  constructor(
    private readonly tree: FrontTree,
    private readonly unknowns: number,
  ) {
    this.memory = frontalMemory(unknowns, Math.ceil(GROWTH * plannedCapacity(tree)))
    this.sizes = new Int32Array(tree.fronts)
    this.pivots = new Int32Array(tree.fronts)
    this.labelsAt = new Int32Array(tree.fronts)
    this.blockAt = new Int32Array(tree.fronts)
  }

  /** The least ratio of a pivot to the largest entry of its column, in the latest factors. */
  get weakestPivot(): number {
    return this.memory.weakest[0]
  }

  /** False if elimination leaves some column j with no entry above `floors[j]`. */
  factor(values: Float64Array, floors: Float64Array): boolean {
    for (;;) {
      this.memory.floors.set(floors)
      this.memory.weakest[0] = 1
      const outcome = this.factorFronts(values)
      if (outcome !== 'full') return outcome === 'done'
      this.memory = frontalMemory(this.unknowns, Math.ceil(GROWTH * this.memory.arena.length))
    }
  }

  solve(x: Float64Array): void {
    const { sizes, pivots, labelsAt } = this
    const { kernels, arena } = this.memory
    const base = arena.byteOffset
    const rhs = this.memory.rhs.byteOffset
    const solution = this.memory.solution.byteOffset
    const work = this.memory.work.byteOffset
    this.memory.rhs.set(x)
    for (let f = 0; f < sizes.length; f++) {
      const labels = base + 8 * labelsAt[f]
      kernels.forwardFront(sizes[f], pivots[f], labels + 8 * sizes[f], labels, rhs, work)
    }
    for (let f = sizes.length - 1; f >= 0; f--) {
      const labels = base + 8 * labelsAt[f]
      kernels.backwardFront(sizes[f], pivots[f], labels + 8 * sizes[f], labels, rhs, solution, work)
    }
    x.set(this.memory.solution)
  }

  private factorFronts(values: Float64Array): 'done' | 'singular' | 'full' {
    const { fronts, unknownStart, ownCount, lastChild, previousSibling } = this.tree
    const { kernels, arena } = this.memory
    const base = arena.byteOffset
    const floors = this.memory.floors.byteOffset
    const weakest = this.memory.weakest.byteOffset
    let used = 0
    let stack = arena.length
    for (let f = 0; f < fronts; f++) {
      let delayed = 0
      let freed = 0
      for (let child = lastChild[f]; child !== NO_FRONT; child = previousSibling[child]) {
        delayed += this.delayedBy(child)
        freed += (this.sizes[child] - this.pivots[child]) ** 2
      }
      const size = unknownStart[f + 1] - unknownStart[f] + delayed
      if (used + frontRoom(size) > stack) return 'full'
      this.sizes[f] = size
      this.labelsAt[f] = used
      this.assembleOwn(f, delayed, values)
      this.assembleChildren(f, delayed)

      const labels = base + 8 * used
      const front = labels + 8 * size
      const scratch = front + 8 * size * (size + 4)
      const summed = ownCount[f] + delayed
      const pivots = kernels.factorFront(
        size,
        summed,
        front,
        labels,
        PIVOT_THRESHOLD,
        floors,
        weakest,
        scratch,
      )
      if (pivots < 0 || (summed === size && pivots < size)) return 'singular'
      stack += freed - (size - pivots) ** 2
      if (used + frontRoom(size) > stack) return 'full'
      kernels.splitFront(size, pivots, front, base + 8 * stack)
      this.pivots[f] = pivots
      this.blockAt[f] = stack
      used += factorRoom(size, pivots)
    }
    return 'done'
  }

  private delayedBy(f: number): number {
    const { unknownStart, ownCount } = this.tree
    const border = unknownStart[f + 1] - unknownStart[f] - ownCount[f]
    return this.sizes[f] - this.pivots[f] - border
  }

  /** Labels the front, and fills it with the entries of the matrix that belong to it. */
  private assembleOwn(f: number, delayed: number, values: Float64Array): void {
    const { unknownStart, unknowns, ownCount, entryStart, entries } = this.tree
    const { arena, integers } = this.memory
    const size = this.sizes[f]
    const own = ownCount[f]
    const labels = 2 * this.labelsAt[f]
    for (let i = 0; i < size - delayed; i++) {
      const label = labels + (i < own ? i : i + delayed)
      integers[label] = unknowns[unknownStart[f] + i]
      integers[label + size] = integers[label]
    }
    const front = this.labelsAt[f] + size
    arena.fill(0, front, front + size * (size + 4))
    for (let slot = 3 * entryStart[f], end = 3 * entryStart[f + 1]; slot < end; slot += 3) {
      const row = entries[slot + 1]
      const col = entries[slot + 2]
      const column = front + size * (col < own ? col : col + delayed)
      arena[column + (row < own ? row : row + delayed)] = values[entries[slot]]
    }
  }

  private assembleChildren(f: number, delayed: number): void {
    const { unknownStart, ownCount, placeInParent, lastChild, previousSibling } = this.tree
    const { kernels, arena, integers, places } = this.memory
    const { sizes, pivots, labelsAt } = this
    const base = arena.byteOffset
    const own = ownCount[f]
    let nextDelayed = own
    for (let child = lastChild[f]; child !== NO_FRONT; child = previousSibling[child]) {
      const waiting = this.delayedBy(child)
      let order = 0
      for (; order < waiting; order++) {
        const from = 2 * labelsAt[child] + pivots[child] + order
        const to = 2 * labelsAt[f] + nextDelayed
        integers[to] = integers[from]
        integers[to + sizes[f]] = integers[from + sizes[child]]
        places[order] = nextDelayed++
      }
      for (let k = unknownStart[child] + ownCount[child]; k < unknownStart[child + 1]; k++) {
        places[order++] = placeInParent[k] < own ? placeInParent[k] : placeInParent[k] + delayed
      }
      const front = base + 8 * (labelsAt[f] + sizes[f])
      kernels.extendAdd(order, base + 8 * this.blockAt[child], places.byteOffset, sizes[f], front)
    }
  }
}
