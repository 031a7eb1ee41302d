import { JACOBIAN, jacobianOf, MASS, type Model } from '@subspan/core'
import { type SparseMatrix, sparseIndex } from '@subspan/linalg'

/** dx/ds = T f(x), with the diagonal T chosen so that each cell moves on a time scale of 1. */
export interface LocalTime {
  readonly model: Model
  /** Takes T from the Jacobian at this state, and keeps that Jacobian for the solve that follows. */
  linearize(time: number, state: Float64Array): void
}

/**
 * Local time stepping: the same steady states, reached without waiting for the smallest cell. The
 * rate of a cell is the largest diagonal entry of df/dx among its variables, which has no units but
 * time. A model with a mass matrix keeps it, and takes the fastest rate everywhere.
 */
export function localTime(model: Model): LocalTime {
  const { size, fields } = model
  const jacobian = jacobianOf(model)
  const mass = MASS.of(model)?.matrix()
  const interleaved = fields.every(({ stride }) => stride === fields.length)
  // A single field may be the coordinates of a reduced model, which must share one clock.
  const group = !mass && interleaved && fields.length > 1 ? fields.length : size
  const timeScales = new Float64Array(size)
  let scaled: SparseMatrix

  function diagonalRate(slope: SparseMatrix, i: number): number {
    const inertia = mass ? diagonalEntry(mass, i) : 1
    return inertia === 0 ? 0 : Math.abs(diagonalEntry(slope, i) / inertia)
  }

  function linearize(time: number, state: Float64Array): void {
    const slope = jacobian.at(time, state)
    for (let first = 0; first < size; first += group) {
      let fastest = 0
      for (let i = first; i < first + group; i++)
        fastest = Math.max(fastest, diagonalRate(slope, i))
      timeScales.fill(fastest > 0 ? 1 / fastest : 1, first, first + group)
    }
    scaled ??= { ...slope, values: new Float64Array(slope.values.length) }
    for (let i = 0; i < size; i++) {
      for (let k = slope.rowStart[i]; k < slope.rowStart[i + 1]; k++)
        scaled.values[k] = timeScales[i] * slope.values[k]
    }
  }

  return {
    linearize,
    model: {
      size,
      fields,
      parameters: model.parameters,
      setParameters: (values) => model.setParameters(values),
      initialState: (out) => model.initialState(out),
      rate(time, state, out) {
        model.rate(time, state, out)
        for (let i = 0; i < size; i++) out[i] *= timeScales[i]
      },
      capabilities: [
        JACOBIAN.as({ at: () => scaled }),
        ...(mass ? [MASS.as({ matrix: () => mass })] : []),
      ],
    },
  }
}

function diagonalEntry(a: SparseMatrix, i: number): number {
  const position = sparseIndex(a, i, i)
  return position < 0 ? 0 : a.values[position]
}
