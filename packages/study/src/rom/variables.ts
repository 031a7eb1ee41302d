import { scalesAbout } from '@subspan/basis'
import {
  type Basis,
  changeVariables,
  InputError,
  type Model,
  namedVariables,
  type ParameterValues,
  type Stabilizer,
  type TrainedBasis,
  type TrainingRun,
  withinKey,
} from '@subspan/core'
import { column, type Matrix, matrix } from '@subspan/linalg'

/** The variables that a reduced model's basis spans: the model's own, unless a stabilizer changes them. */
export interface WorkingVariables {
  /** The model in those variables. */
  readonly model: Model
  /** Whether the basis must scale each field. */
  readonly scaleFields: boolean
  /** A run of the full model, in those variables. */
  convert<Run extends TrainingRun>(run: Run): Run
  /** The model's own states, from columns of those variables. */
  toStates(values: Matrix, parameters: ParameterValues): Matrix
  /** The basis with the scale that its equations call for. */
  scaleEquations(basis: TrainedBasis, runs: readonly TrainingRun[]): TrainedBasis
}

export function workingVariables(
  model: Model,
  stabilizers: readonly Stabilizer[],
): WorkingVariables {
  const [first, second] = stabilizers.flatMap(({ variables }, i) => (variables ? [i] : []))
  if (second !== undefined) {
    throw new InputError('An earlier stabilizer has changed the variables already.', {
      path: ['stabilization', second],
      fix: 'Remove one of the two.',
    })
  }
  const change = stabilizers[first]?.variables?.(model)
  if (!change) {
    return {
      model,
      scaleFields: false,
      convert: (run) => run,
      toStates: (values) => values,
      scaleEquations: (basis) => basis,
    }
  }
  const set = withinKey(['stabilization', first], () => namedVariables(model, change.name))

  function transform(way: 'fromState' | 'toState', given: Matrix, at: ParameterValues): Matrix {
    const result = matrix(given.rows, given.cols)
    model.setParameters(at)
    for (let j = 0; j < given.cols; j++) set[way].apply(column(given, j), column(result, j))
    return result
  }

  function runIn<Run extends TrainingRun>(way: 'fromState' | 'toState', run: Run): Run {
    const { states, initialState, parameters } = run
    return {
      ...run,
      states: transform(way, states, parameters),
      initialState: transform(way, matrix(states.rows, 1, initialState), parameters).data,
    }
  }

  function equationScale(basis: Basis, runs: readonly TrainingRun[]): Basis['scale'] {
    if (!change?.scaleEquations) return undefined
    const governed =
      change.form === 'non-conservative' ? runs : runs.map((run) => runIn('toState', run))
    return scalesAbout(model, governed, basis)
  }

  return {
    model: changeVariables(model, change),
    scaleFields: change.scaleVariables ?? false,
    convert: (run) => runIn('fromState', run),
    toStates: (values, parameters) => transform('toState', values, parameters),
    scaleEquations(trained, runs) {
      const { scale: _, ...basis } = trained
      const scale = equationScale(basis, runs)
      return { ...basis, ...(scale && { scale }) }
    },
  }
}
