import {
  ADMISSIBILITY,
  type Capability,
  type CapabilityEntry,
  CONSERVATION,
  type Dynamics,
  GEOMETRY,
  GRID_DERIVATIVES,
  InputError,
  interleavedFields,
  JACOBIAN,
  lazy,
  type Model,
  type ParameterValues,
  SAMPLING,
  type SampledModel,
  STABLE_STEP,
  type StableStep,
  VARIABLES,
} from '@subspan/core'
import { gather } from '@subspan/linalg'
import { gridDerivatives } from './differences'
import { describeCell, geometryOf } from './grid'
import type { FiniteVolumeProblem } from './problem'
import { jacobianAssembly } from './scheme/jacobian'
import { Patch } from './scheme/patch'
import { Scheme } from './scheme/scheme'
import { positivityCheck, variableSets } from './variables'

/** What every model of `finiteVolumeModel` offers. */
export const FINITE_VOLUME_CAPABILITIES: readonly Capability[] = [
  JACOBIAN,
  SAMPLING,
  ADMISSIBILITY,
  STABLE_STEP,
  CONSERVATION,
  GEOMETRY,
  GRID_DERIVATIVES,
]

/** The parameters of one full or sampled model, by name and as the kernels take them. */
class Settings {
  values: ParameterValues = {}
  list: readonly number[] = []

  constructor(private readonly scheme: Scheme) {
    this.set(scheme.problem.parameters ?? {})
  }

  set(values: ParameterValues): void {
    this.values = { ...values }
    this.list = this.scheme.parameters.map((name) => values[name])
  }
}

/** Builds the model of a problem. Nothing of the grid's size is made until the whole is evaluated. */
export function finiteVolumeModel(
  problem: FiniteVolumeProblem,
  extraCapabilities: readonly CapabilityEntry[] = [],
): Model {
  const { grid, physics, parameters = {}, initialStateParameters } = problem
  if (problem.order === 2 && grid.cells.slice(0, grid.dimensions).includes(1)) {
    throw new InputError('Second order needs at least two cells in each direction.', {
      path: ['cells'],
    })
  }
  const scheme = new Scheme(problem)
  const { variables } = scheme
  const cells = grid.cells[0] * grid.cells[1]
  const whole = lazy(() => new Patch(scheme))
  const settings = new Settings(scheme)
  const { capabilities = [], ...dynamics } = patchDynamics(scheme, whole, settings)

  function companions(row: number): number[] {
    return physics.fields.map((_, k) => row - (row % variables) + k)
  }

  function volumes(): Float64Array {
    const terms = scheme.atCell((state, { volume }) => state.map(() => volume))
    const program = whole().pointwiseProgram(scheme.cellKernel(terms), variables)
    return program.run(0, settings.list, new Float64Array(0)).slice()
  }

  return {
    ...dynamics,
    size: variables * cells,
    fields: interleavedFields(physics.fields, cells),
    vectors: physics.vectors,
    parameters,
    ...(initialStateParameters && { initialStateParameters }),
    capabilities: [
      ...extraCapabilities,
      ...capabilities,
      SAMPLING.as({ sample: (rows) => sample(scheme, rows), companions }),
      STABLE_STEP.as(stableStep(whole, settings)),
      CONSERVATION.as(volumes),
      GEOMETRY.as(() => geometryOf(grid)),
      GRID_DERIVATIVES.as(gridDerivatives(grid, variables)),
    ],
  }
}

function sample(scheme: Scheme, rows: Int32Array): SampledModel {
  const { variables } = scheme
  const cellOf = (entry: number): number => Math.floor(entry / variables)
  const patch = new Patch(scheme, rows.map(cellOf))
  const { active, stencil } = patch
  const equations = rows.map((row) => variables * active.position(cellOf(row)) + (row % variables))
  return {
    ...patchDynamics(scheme, () => patch, new Settings(scheme), equations),
    stencil: new Int32Array(variables * stencil.cells.length).map(
      (_, entry) => variables * stencil.cells[cellOf(entry)] + (entry % variables),
    ),
  }
}

function patchDynamics(
  scheme: Scheme,
  patch: () => Patch,
  settings: Settings,
  equations?: Int32Array,
): Dynamics {
  const rates = lazy(() => patch().balanceProgram('rate'))
  const jacobian = lazy(() => jacobianAssembly(patch(), equations))
  const { grid, initial, physics } = scheme.problem
  const evaluator = { scheme, patch, settings }
  return {
    setParameters: (values) => settings.set(values),
    initialState(out) {
      const stateOf = initial(settings.values)
      const cells = equations && patch().stencil.cells
      const count = cells?.length ?? grid.cells[0] * grid.cells[1]
      for (let k = 0; k < count; k++) {
        const cell = cells?.[k] ?? k
        const state = stateOf(cell)
        requireFinite(scheme.problem, cell, state)
        out.set(state, k * scheme.variables)
      }
    },
    rate(time, state, out) {
      const all = rates().run(time, settings.list, state)
      if (equations) gather(all, equations, out)
      else out.set(all)
    },
    capabilities: [
      JACOBIAN.as({ at: (time, state) => jacobian()(time, settings.list, state) }),
      ADMISSIBILITY.as({ check: positivityCheck(evaluator, scheme.positivity) }),
      ...(physics.variables ? [VARIABLES.as(variableSets(evaluator))] : []),
    ],
  }
}

function requireFinite(
  { grid, physics }: FiniteVolumeProblem,
  cell: number,
  state: ArrayLike<number>,
): void {
  for (let k = 0; k < state.length; k++) {
    if (Number.isFinite(state[k])) continue
    throw new InputError(
      `The initial ${physics.fields[k]} is ${state[k]} at ${describeCell(grid, cell)}.`,
      {
        fix: 'Give a formula that is finite at every cell centre.',
      },
    )
  }
}

function stableStep(whole: () => Patch, settings: Settings): StableStep {
  const program = lazy(() => whole().balanceProgram('stiffness'))
  return {
    at(time, state) {
      const stiffness = program().run(time, settings.list, state)
      let largest = 0
      for (let k = 0; k < stiffness.length; k++) largest = Math.max(largest, stiffness[k])
      return 1 / largest
    },
    local(time, state, out) {
      const stiffness = program().run(time, settings.list, state)
      const { variables } = whole().scheme
      for (let cell = 0; cell < stiffness.length; cell++) {
        const step = 1 / stiffness[cell]
        for (let k = 0; k < variables; k++) out[variables * cell + k] = step
      }
    },
  }
}
