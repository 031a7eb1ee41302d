import {
  type FormChoice,
  GEOMETRY,
  INNER_PRODUCTS,
  JACOBIAN,
  lazy,
  MASS,
  type Model,
  OUTPUTS,
  type ParameterValues,
  POLYNOMIAL,
  type PolynomialTerm,
  SYMMETRIC_FORM,
  stackedFields,
  WEAK_FORM,
  withinKey,
} from '@subspan/core'
import {
  cellDiameters,
  createMesh,
  type ElementMesh,
  elementProbes,
  elementProducts,
  elementWeakForm,
  matchConditions,
  meshGeometry,
  nodePoints,
  tabulateBoundary,
  tabulateCells,
} from '@subspan/discretization-finite-element'
import { parseParameters, sampleFormula } from '@subspan/expression'
import { type Backend, sparseApply } from '@subspan/linalg'
import { readBaseFlow } from './base-flow'
import { type BoundarySetting, readBoundary, readFields, type WeakBoundary } from './boundary'
import { growthRate } from './energy'
import type { Equations } from './equations'
import { WaveForms } from './forms'
import type { SharedOptions } from './options'

export const WAVE_CAPABILITIES = [
  MASS,
  JACOBIAN,
  POLYNOMIAL,
  SYMMETRIC_FORM,
  WEAK_FORM,
  INNER_PRODUCTS,
  OUTPUTS,
  GEOMETRY,
]

/** The full model's own test functions. On a uniform base flow, H v would give the same solution. */
const OWN_FORM: FormChoice = { symmetrized: false, boundaryTerms: true }
/** Of a cell's diameter, for differences of the base flow. */
const DIFFERENCE_STEP = 1e-4

/** Galerkin finite elements with a consistent mass matrix and weak boundary conditions. */
export async function waveModel(
  linalg: Backend,
  equations: Equations,
  options: SharedOptions & { readonly base: Readonly<Record<string, number | string>> },
): Promise<Model> {
  const { degree } = options
  const mesh = withinKey(['mesh'], () => createMesh(options.mesh))
  const nodes = nodePoints(mesh, degree)
  const parameters = await parseParameters(options.parameters, ['x', 'y', 't'])
  const names = Object.keys(parameters)
  const baseFlow = await readBaseFlow(options.base)
  // Refuses an impossible base flow before any computing.
  baseFlow.at(nodes)
  const initial = await withinKey(['initial'], () =>
    readFields(options.initial, equations.fields, ['x', 'y', ...names]),
  )
  const setting = { linalg, equations, baseFlow, parameters: names }
  const boundaries = await withinKey(['boundary'], () => readBoundaries(setting, mesh, options))
  const count = nodes.cols
  const fields = stackedFields(equations.fields, count)
  const size = fields.length * count
  const probes = elementProbes(mesh, fields, options.probes)

  const forms = lazy(() => new WaveForms(setting, tabulateCells(mesh, degree), boundaries))
  const mass = lazy(() => forms().mass(false))
  const product = lazy(() => forms().mass(true))
  const operator = lazy(() => forms().operator(OWN_FORM))
  const ownLoad = lazy(() => forms().load(OWN_FORM))
  const weakForm = elementWeakForm(mesh, fields)
  let current: ParameterValues = parameters

  function termsOf(choice: FormChoice, values: ParameterValues): PolynomialTerm[] {
    const a = choice === OWN_FORM ? operator() : forms().operator(choice)
    const load = forms().load(choice)
    const linear: PolynomialTerm = { linear: (x, out) => sparseApply(a, x, out) }
    if (!load) return [linear]
    return [linear, { load: (time, out) => load(time, values, out.fill(0)) }]
  }

  return {
    size,
    fields,
    vectors: { [equations.vector ?? 'velocity']: equations.fields.slice(0, 2) },
    parameters,
    initialStateParameters: names.filter((name) => initial.some((each) => each.uses(name))),
    setParameters(values) {
      current = { ...values }
    },
    initialState(out) {
      for (const [k, formula] of initial.entries())
        out.set(sampleFormula(formula, nodes, { time: 0, parameters: current }), k * count)
    },
    rate(time, state, out) {
      sparseApply(operator(), state, out)
      ownLoad()?.(time, current, out)
    },
    capabilities: [
      MASS.as({ matrix: mass }),
      JACOBIAN.as({ at: operator }),
      POLYNOMIAL.as({
        coefficients: [],
        nonAffineParameters: names.filter((name) =>
          boundaries.some(({ variables }) => variables.includes(name)),
        ),
        terms: (values) => termsOf(OWN_FORM, values),
      }),
      SYMMETRIC_FORM.as({
        product,
        growthRate: () =>
          growthRate(linalg, equations, baseFlow, nodes, DIFFERENCE_STEP * cellDiameters(mesh)[0]),
        form: (choice, values) => ({
          mass: choice.symmetrized ? product() : mass(),
          terms: termsOf(choice, values),
        }),
      }),
      WEAK_FORM.as(weakForm),
      INNER_PRODUCTS.as({ ...elementProducts(weakForm), l2: mass }),
      OUTPUTS.as(() => probes),
      GEOMETRY.as(() => meshGeometry(mesh, degree)),
    ],
  }
}

async function readBoundaries(
  setting: BoundarySetting,
  mesh: ElementMesh,
  { boundary, degree }: SharedOptions,
): Promise<WeakBoundary[]> {
  const boundaries: WeakBoundary[] = []
  for (const { tag, key, condition } of matchConditions(mesh, boundary)) {
    const tables = tabulateBoundary(mesh, degree, tag)
    boundaries.push(await withinKey([key], () => readBoundary(setting, tables, condition)))
  }
  return boundaries
}
