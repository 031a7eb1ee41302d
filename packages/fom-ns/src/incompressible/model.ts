import {
  CONSTRAINT,
  CONVECTION,
  type Constraint,
  type Field,
  GEOMETRY,
  INNER_PRODUCTS,
  JACOBIAN,
  lazy,
  MASS,
  type Model,
  OUTPUTS,
  type ParameterValues,
  POLYNOMIAL,
  type Provider,
  STATISTICS,
  stackedFields,
  WEAK_FORM,
  withinKey,
} from '@subspan/core'
import {
  elementProducts,
  elementWeakForm,
  meshGeometry,
} from '@subspan/discretization-finite-element'
import type { Backend } from '@subspan/linalg'
import { Equations } from './equations'
import { initialState } from './initial'
import { type Options, options } from './options'
import { checkBody, forceOutputs, pointOutputs } from './outputs'
import { rateTerms } from './polynomial'
import { changesInTime, formulasOf, type Problem, parametersIn, readProblem } from './problem'
import { pressurePoisson, recoveries } from './recoveries'
import { forceStatistics } from './statistics'
import { PRESSURE_POISSON } from './time/pressure-correction'

export const incompressible: Provider<Model, typeof options> = {
  id: 'incompressible-navier-stokes',
  summary: 'Incompressible viscous flow on any plane mesh, by Taylor-Hood elements.',
  citation:
    'Giere, "Numerical and analytical aspects of POD-based reduced-order modeling in computational fluid dynamics", section 2.2.',
  options,
  offers: [
    CONSTRAINT,
    CONVECTION,
    PRESSURE_POISSON,
    JACOBIAN,
    MASS,
    POLYNOMIAL,
    WEAK_FORM,
    INNER_PRODUCTS,
    OUTPUTS,
    STATISTICS,
    GEOMETRY,
  ],
  create: async (settings, { linalg }) => flowModel(linalg, await readProblem(settings), settings),
}

function fieldsOf({ mesh }: Problem): Field[] {
  const count = mesh.points.cols
  return [
    ...stackedFields(['u', 'v'], count),
    { name: 'p', offset: 2 * count, stride: 1, count: mesh.vertexCount },
  ]
}

function fixedValuesOf({ velocities }: Problem): Constraint['fixedValues'] {
  const formulas = formulasOf(velocities)
  if (changesInTime(formulas)) return 'moving'
  return formulas.every(({ constant }) => constant === 0) ? 'zero' : 'constant'
}

function flowModel(linalg: Backend, problem: Problem, settings: Options): Model {
  const { mesh, size, isFixed, velocities, tractions } = problem
  const { forces } = settings
  const fields = fieldsOf(problem)
  const multipliers = fields[2]
  const probes = pointOutputs(problem, fields, settings)
  if (forces) withinKey(['forces', 'on'], () => checkBody(problem, forces))
  const movers = parametersIn(problem, [...problem.initial, ...formulasOf(velocities)])
  const weakForm = elementWeakForm(mesh, fields)
  let parameters = problem.parameters
  const equations = lazy(() => new Equations(problem))
  let start: { values: ParameterValues; state: Float64Array } | undefined

  /** No step reads the first pressure, so it need not follow the parameters that the velocity ignores. */
  function startingState(): Float64Array {
    const known = start
    if (known && movers.every((name) => known.values[name] === parameters[name])) return known.state
    const values = {
      ...problem.parameters,
      ...Object.fromEntries(movers.map((name) => [name, parameters[name]])),
    }
    start = { values, state: initialState(linalg, equations(), values) }
    return start.state
  }

  return {
    size,
    fields,
    vectors: { velocity: ['u', 'v'] },
    parameters,
    initialStateParameters: movers,
    setParameters(given) {
      problem.viscosity(given)
      parameters = { ...given }
    },
    initialState: (out) => out.set(startingState()),
    rate: (time, state, out) => equations().rate(time, parameters, state, state, out),
    capabilities: [
      CONSTRAINT.as({
        multipliers,
        isFixed,
        fixedValues: fixedValuesOf(problem),
        recoveries: recoveries(linalg, equations),
      }),
      CONVECTION.as({
        rate: (time, carrier, state, out) =>
          equations().rate(time, parameters, carrier, state, out),
        matrix: (_time, carrier) => equations().slope('frozen', parameters, carrier),
      }),
      PRESSURE_POISSON.as(() => pressurePoisson(equations())),
      JACOBIAN.as({ at: (_time, state) => equations().slope('whole', parameters, state) }),
      MASS.as({ matrix: lazy(() => equations().systemMass()) }),
      POLYNOMIAL.as({
        coefficients: [{ name: 'viscosity', value: problem.viscosity }],
        nonAffineParameters: parametersIn(problem, [
          ...problem.source,
          ...formulasOf([...velocities, ...tractions]),
        ]),
        terms: (values) => rateTerms(equations(), values),
      }),
      WEAK_FORM.as(weakForm),
      // The seminorm is no norm of a pressure, which keeps its diagonal as prescribed values do.
      INNER_PRODUCTS.as(elementProducts(weakForm, isFixed.slice().fill(1, multipliers.offset))),
      OUTPUTS.as(() => [
        ...(forces ? forceOutputs(linalg, problem, forces, equations, () => parameters) : []),
        ...probes,
      ]),
      ...(forces
        ? [STATISTICS.as((times, outputs) => forceStatistics(forces, times, outputs))]
        : []),
      GEOMETRY.as(() => meshGeometry(mesh, 2)),
    ],
  }
}
