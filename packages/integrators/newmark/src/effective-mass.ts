import type { Mechanics } from '@subspan/core'
import {
  type Backend,
  rowColumns,
  type SparseMatrix,
  type SparsePattern,
  type SparseSolver,
  sparseApply,
  sparseIndex,
  sparseMatrix,
  sparseSolver,
} from '@subspan/linalg'

/** M + b C + a dg/dq, the Jacobian of a step. */
export interface EffectiveMass {
  /** Also reads M and C afresh. Call it before the others. */
  setVelocityWeight(b: number): void
  /** out = (M + b C) x */
  applyLinear(x: Float64Array, out: Float64Array): void
  factor(a: number, displacement: Float64Array): boolean
  solve(x: Float64Array): void
}

function union(patterns: readonly SparsePattern[]): SparseMatrix {
  const [{ rows }] = patterns
  return sparseMatrix(rows, rows, (i) => patterns.flatMap((part) => [...rowColumns(part, i)]))
}

type Accumulate = (weight: number, term: SparseMatrix) => void

/** sum += weight term, for terms on one pattern within the sum's. */
function accumulator({ values, ...sum }: SparseMatrix, part: SparsePattern): Accumulate {
  const positions = new Int32Array(part.columns.length)
  for (let i = 0, k = 0; i < part.rows; i++) {
    for (const j of rowColumns(part, i)) positions[k++] = sparseIndex(sum, i, j)
  }
  return (weight, term) => {
    for (let k = 0; k < positions.length; k++) values[positions[k]] += weight * term.values[k]
  }
}

export function effectiveMass(linalg: Backend, mechanics: Mechanics): EffectiveMass {
  const mass = mechanics.mass()
  const damping = mechanics.damping()
  const stiffness = mechanics.tangent(new Float64Array(mechanics.size))
  const linear = union(damping ? [mass, damping] : [mass])
  const whole = union([linear, stiffness])
  const addMass = accumulator(linear, mass)
  const addDamping = damping && accumulator(linear, damping)
  const addLinear = accumulator(whole, linear)
  const addTangent = accumulator(whole, stiffness)
  const solver: SparseSolver = sparseSolver(linalg, whole)
  return {
    setVelocityWeight(b) {
      linear.values.fill(0)
      addMass(1, mechanics.mass())
      const current = mechanics.damping()
      if (current) addDamping?.(b, current)
    },
    applyLinear: (x, out) => sparseApply(linear, x, out),
    factor(a, displacement) {
      whole.values.fill(0)
      addLinear(1, linear)
      addTangent(a, mechanics.tangent(displacement))
      return solver.factor(whole.values)
    },
    solve: (x) => solver.solve(x),
  }
}
