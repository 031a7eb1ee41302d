import {
  type Mechanics,
  type Model,
  SECOND_ORDER,
  SECOND_ORDER_SAMPLING,
  type TrainedProjection,
} from '@subspan/core'
import {
  type Backend,
  type Matrix,
  matrix,
  type SparseMatrix,
  sparseApplyToBlock,
  transpose,
} from '@subspan/linalg'
import { fullMatrix, type ReducedMechanics } from './system'

export type Term = 'inertia' | 'damping' | 'gradient' | 'force'

/** The equations of motion at q = V q_r, each term multiplied by T^T with a T of its own. */
export interface TestedEquations extends TrainedProjection {
  /** V on the stencil of the sampled rows, or all of it. */
  readonly modes: Matrix
  /** With the rows of `modes`. Absent under Galerkin projection, where each is V. */
  readonly tests?: Readonly<Record<Term, Matrix>>
}

function sourceOf(model: Model, rows: Int32Array | undefined): [Mechanics, Model['setParameters']] {
  if (!rows) return [SECOND_ORDER.require(model), (values) => model.setParameters(values)]
  const patch = SECOND_ORDER_SAMPLING.require(model).patch(rows)
  return [patch, (values) => patch.setParameters(values)]
}

export function testedMechanics(
  linalg: Backend,
  model: Model,
  { sampleRows, modes, tests }: TestedEquations,
): ReducedMechanics {
  const [source, setParameters] = sourceOf(model, sampleRows)
  const size = modes.cols
  const decoder = linalg.operator(modes)
  const displacement = new Float64Array(modes.rows)
  const term = new Float64Array(modes.rows)
  const action = matrix(modes.rows, size)
  const product = matrix(size, size)

  function tester(name: Term) {
    const operator = linalg.operator(transpose(tests?.[name] ?? modes))
    const result = fullMatrix(size)
    const byRows = matrix(size, size, result.values)
    return {
      vector: operator.apply,
      result,
      project(full: SparseMatrix): SparseMatrix {
        operator.applyToBlock(sparseApplyToBlock(full, modes, action), product)
        transpose(product, byRows)
        return result
      },
    }
  }

  const inertia = tester('inertia')
  const friction = tester('damping')
  const internal = tester('gradient')
  const external = tester('force')
  let damping: SparseMatrix | undefined
  return {
    size,
    setParameters(values) {
      setParameters(values)
      inertia.project(source.mass())
      const full = source.damping()
      damping = full && friction.project(full)
    },
    mass: () => inertia.result,
    damping: () => damping,
    gradient(coordinates, out) {
      decoder.apply(coordinates, displacement)
      source.gradient(displacement, term)
      internal.vector(term, out)
    },
    tangent(coordinates) {
      decoder.apply(coordinates, displacement)
      return internal.project(source.tangent(displacement))
    },
    force(time, out) {
      source.force(time, term)
      external.vector(term, out)
    },
  }
}
