import type { ParameterValues } from '@subspan/core'
import { type SparseMatrix, sparseIndex, sparseMatrix } from '@subspan/linalg'
import { AXES, type Bar, coordinate } from './layout'

/** Aluminium, in SI units. */
const DENSITY = 2700
const MODULUS = 62e9
const CLAMPED = -1

/**
 * Bars of energy E A l e^2 / 2, with Green's strain e = (2 d . u + u . u) / (2 l^2) for a span d at
 * rest and a relative displacement u. Only the first end of a bar may be clamped.
 */
export class Bars {
  /** The free nodes, rising. Each has three adjacent entries in the vectors here. */
  readonly nodes: Int32Array
  readonly size: number
  /** For each bar, the first entry of either end. */
  private readonly starts: Int32Array
  private readonly ends: Int32Array
  private readonly spans: Float64Array
  /** E A / l^3 */
  private readonly rigidities: Float64Array
  private readonly masses: Float64Array
  private readonly pattern: SparseMatrix
  /** For each bar, where its blocks (end, end), (start, start), (start, end), (end, start) begin. */
  private readonly blocks: Int32Array
  /** The span now, of the bar last given to `stretch`. */
  private readonly current = new Float64Array(AXES)

  constructor(
    private readonly bays: number,
    private readonly bars: readonly Bar[],
  ) {
    this.nodes = Int32Array.from(new Set(bars.flat().filter((node) => node >= 0))).sort()
    this.size = AXES * this.nodes.length
    const entryOf = new Map(Array.from(this.nodes, (node, i) => [node, AXES * i]))
    this.starts = Int32Array.from(bars, ([from]) => entryOf.get(from) ?? CLAMPED)
    this.ends = Int32Array.from(bars, ([, to]) => entryOf.get(to) ?? CLAMPED)
    this.spans = new Float64Array(AXES * bars.length)
    this.rigidities = new Float64Array(bars.length)
    this.masses = new Float64Array(bars.length)
    this.pattern = this.couple(() => [0, 1, 2])
    this.blocks = this.blocksIn(this.pattern, () => 0)
  }

  setShape(shape: ParameterValues): void {
    const { bays, bars, spans } = this
    for (let bar = 0; bar < bars.length; bar++) {
      let squared = 0
      for (let axis = 0; axis < AXES; axis++) {
        const span =
          coordinate(bars[bar][1], axis, bays, shape) - coordinate(bars[bar][0], axis, bays, shape)
        spans[AXES * bar + axis] = span
        squared += span * span
      }
      const length = Math.sqrt(squared)
      this.rigidities[bar] = (MODULUS * shape.area) / (length * squared)
      this.masses[bar] = DENSITY * shape.area * length
    }
  }

  /** Zeros, on the pattern of the tangent. */
  emptyTangent(): SparseMatrix {
    return { ...this.pattern, values: new Float64Array(this.pattern.values.length) }
  }

  /** Gives the consistent mass, (rho A l / 6) [2 1; 1 2] along each axis, at the current shape. */
  massAssembler(): () => SparseMatrix {
    const mass = this.couple((axis) => [axis])
    const blocks = this.blocksIn(mass, (axis) => axis)
    return () => {
      mass.values.fill(0)
      for (let k = 0; k < blocks.length; k++) {
        if (blocks[k] === CLAMPED) continue
        const block = Math.floor(k / AXES)
        mass.values[blocks[k]] += this.masses[block >> 2] / (block % 4 < 2 ? 3 : 6)
      }
      return mass
    }
  }

  potential(displacement: Float64Array): number {
    let energy = 0
    for (let bar = 0; bar < this.ends.length; bar++)
      energy += 0.5 * this.rigidities[bar] * this.stretch(bar, displacement) ** 2
    return energy
  }

  gradient(displacement: Float64Array, out: Float64Array): void {
    const { starts, ends, current, rigidities } = this
    out.fill(0)
    for (let bar = 0; bar < ends.length; bar++) {
      const tension = rigidities[bar] * this.stretch(bar, displacement)
      const start = starts[bar]
      const end = ends[bar]
      const x = tension * current[0]
      const y = tension * current[1]
      const z = tension * current[2]
      out[end] += x
      out[end + 1] += y
      out[end + 2] += z
      if (start === CLAMPED) continue
      out[start] -= x
      out[start + 1] -= y
      out[start + 2] -= z
    }
  }

  /** Each bar adds (E A / l^3) (c c^T + l^2 e I), with c its span now. */
  tangent(displacement: Float64Array, { values }: SparseMatrix): void {
    const { blocks, current, rigidities } = this
    values.fill(0)
    for (let bar = 0; bar < rigidities.length; bar++) {
      const tension = rigidities[bar] * this.stretch(bar, displacement)
      const count = this.starts[bar] === CLAMPED ? 1 : 4
      for (let axis = 0; axis < AXES; axis++) {
        const weight = rigidities[bar] * current[axis]
        for (let block = 0; block < count; block++) {
          const at = blocks[AXES * (4 * bar + block) + axis]
          const sign = block < 2 ? 1 : -1
          values[at] += sign * weight * current[0]
          values[at + 1] += sign * weight * current[1]
          values[at + 2] += sign * weight * current[2]
          values[at + axis] += sign * tension
        }
      }
    }
  }

  /** l^2 e, in a form that keeps its digits at small strains. */
  private stretch(bar: number, displacement: Float64Array): number {
    const { spans, current } = this
    const start = this.starts[bar]
    const end = this.ends[bar]
    const isFree = start !== CLAMPED
    const x = displacement[end] - (isFree ? displacement[start] : 0)
    const y = displacement[end + 1] - (isFree ? displacement[start + 1] : 0)
    const z = displacement[end + 2] - (isFree ? displacement[start + 2] : 0)
    current[0] = spans[AXES * bar] + x
    current[1] = spans[AXES * bar + 1] + y
    current[2] = spans[AXES * bar + 2] + z
    return x * (current[0] - x / 2) + y * (current[1] - y / 2) + z * (current[2] - z / 2)
  }

  /** Zeros where a row meets these axes of its own node and of its neighbours. */
  private couple(axesOf: (axis: number) => number[]): SparseMatrix {
    const neighbours = Array.from(this.nodes, (_, i) => [AXES * i])
    for (const [bar, start] of this.starts.entries()) {
      if (start === CLAMPED) continue
      neighbours[start / AXES].push(this.ends[bar])
      neighbours[this.ends[bar] / AXES].push(start)
    }
    return sparseMatrix(this.size, this.size, (row) => {
      const columns: number[] = []
      for (const axis of axesOf(row % AXES)) {
        for (const first of neighbours[Math.floor(row / AXES)]) columns.push(first + axis)
      }
      return columns
    })
  }

  private blocksIn(pattern: SparseMatrix, firstAxis: (axis: number) => number): Int32Array {
    const positions = new Int32Array(4 * AXES * this.ends.length).fill(CLAMPED)
    for (const [bar, end] of this.ends.entries()) {
      const start = this.starts[bar]
      for (let block = 0; block < (start === CLAMPED ? 1 : 4); block++) {
        const row = block === 0 || block === 3 ? end : start
        const col = block % 2 === 0 ? end : start
        for (let axis = 0; axis < AXES; axis++) {
          const at = sparseIndex(pattern, row + axis, col + firstAxis(axis))
          positions[AXES * (4 * bar + block) + axis] = at
        }
      }
    }
    return positions
  }
}
