import type { Matrix } from '@subspan/linalg'

const LEAF_SIZE = 8

/** Reorders `order[low..high]` so that the item at `k` has no larger key before it, and no smaller after (Hoare). */
function select(order: Int32Array, keys: Float64Array, k: number, low: number, high: number): void {
  while (low < high) {
    const pivot = keys[k]
    let [i, j] = [low, high]
    while (i <= j) {
      while (keys[i] < pivot) i++
      while (keys[j] > pivot) j--
      if (i > j) break
      const item = order[i]
      const key = keys[i]
      order[i] = order[j]
      keys[i++] = keys[j]
      order[j] = item
      keys[j--] = key
    }
    if (j < k) low = i
    if (k < i) high = j
  }
}

function holds(boxes: Float64Array, box: number, x: Float64Array): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (x[axis] < boxes[6 * box + axis] || x[axis] > boxes[6 * box + 3 + axis]) return false
  }
  return true
}

/** The nearest items so far, nearest first, and the squares of their distances. */
interface Nearest {
  readonly items: Int32Array
  readonly squares: Float64Array
}

/**
 * A k-d tree of centres in 3D, whose nodes hold the boxes of their items. Node n has the children
 * 2n + 1 and 2n + 2, which halve its items. It is built in O(n log n).
 */
export class BoxTree {
  private readonly order: Int32Array
  private readonly nodes: Float64Array

  /** @param boxes - For each item the lowest x, y and z, then the highest. Without them, items are points. */
  constructor(
    private readonly centres: Matrix,
    private readonly boxes?: Float64Array,
  ) {
    const count = centres.cols
    const depth = Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)))
    this.order = new Int32Array(count).map((_, item) => item)
    this.nodes = new Float64Array(6 * 2 ** (depth + 1))
    this.build(0, 0, count, new Float64Array(count))
  }

  /** Adds to `found` the items whose boxes hold x. */
  holding(x: Float64Array, found: number[], node = 0, start = 0, end = this.order.length): void {
    if (!this.boxes || !holds(this.nodes, node, x)) return
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1
      this.holding(x, found, 2 * node + 1, start, middle)
      this.holding(x, found, 2 * node + 2, middle, end)
      return
    }
    for (let k = start; k < end; k++)
      if (holds(this.boxes, this.order[k], x)) found.push(this.order[k])
  }

  /** So many items whose centres are nearest to x, the nearest first. */
  nearest(x: Float64Array, count: number): Int32Array {
    const items = new Int32Array(Math.min(count, this.order.length))
    const squares = new Float64Array(items.length).fill(Infinity)
    this.search(x, { items, squares }, 0, 0, this.order.length)
    return items
  }

  private build(node: number, start: number, end: number, keys: Float64Array): void {
    const { order, nodes } = this
    if (end - start <= LEAF_SIZE) {
      this.boundLeaf(node, start, end)
      return
    }
    const [axis, middle] = [this.widestAxis(start, end), (start + end) >> 1]
    for (let k = start; k < end; k++) keys[k] = this.centres.data[3 * order[k] + axis]
    select(order, keys, middle, start, end - 1)
    this.build(2 * node + 1, start, middle, keys)
    this.build(2 * node + 2, middle, end, keys)
    const [own, left, right] = [6 * node, 12 * node + 6, 12 * node + 12]
    for (let k = 0; k < 3; k++) {
      nodes[own + k] = Math.min(nodes[left + k], nodes[right + k])
      nodes[own + 3 + k] = Math.max(nodes[left + 3 + k], nodes[right + 3 + k])
    }
  }

  private boundLeaf(node: number, start: number, end: number): void {
    const { order, nodes, boxes, centres } = this
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity]
      for (let k = start; k < end; k++) {
        const centre = centres.data[3 * order[k] + axis]
        low = Math.min(low, boxes ? boxes[6 * order[k] + axis] : centre)
        high = Math.max(high, boxes ? boxes[6 * order[k] + 3 + axis] : centre)
      }
      nodes[6 * node + axis] = low
      nodes[6 * node + 3 + axis] = high
    }
  }

  /** Judged by a sample of the centres. */
  private widestAxis(start: number, end: number): number {
    const stride = Math.ceil((end - start) / 61)
    let [widest, most] = [0, 0]
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity]
      for (let k = start; k < end; k += stride) {
        low = Math.min(low, this.centres.data[3 * this.order[k] + axis])
        high = Math.max(high, this.centres.data[3 * this.order[k] + axis])
      }
      if (high - low > most) [widest, most] = [axis, high - low]
    }
    return widest
  }

  private squareToBox(node: number, x: Float64Array): number {
    let square = 0
    for (let axis = 0; axis < 3; axis++) {
      const below = this.nodes[6 * node + axis] - x[axis]
      const gap = Math.max(0, below, x[axis] - this.nodes[6 * node + 3 + axis])
      square += gap * gap
    }
    return square
  }

  private search(x: Float64Array, best: Nearest, node: number, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) {
      for (let k = start; k < end; k++) this.consider(x, best, this.order[k])
      return
    }
    const middle = (start + end) >> 1
    const last = best.items.length - 1
    const left = this.squareToBox(2 * node + 1, x)
    const right = this.squareToBox(2 * node + 2, x)
    if (right < left && right < best.squares[last]) this.search(x, best, 2 * node + 2, middle, end)
    if (left < best.squares[last]) this.search(x, best, 2 * node + 1, start, middle)
    if (right >= left && right < best.squares[last]) this.search(x, best, 2 * node + 2, middle, end)
  }

  private consider(x: Float64Array, { items, squares }: Nearest, item: number): void {
    let square = 0
    for (let axis = 0; axis < 3; axis++)
      square += (x[axis] - this.centres.data[3 * item + axis]) ** 2
    let at = items.length - 1
    if (square >= squares[at]) return
    for (; at > 0 && squares[at - 1] > square; at--) {
      squares[at] = squares[at - 1]
      items[at] = items[at - 1]
    }
    squares[at] = square
    items[at] = item
  }
}
