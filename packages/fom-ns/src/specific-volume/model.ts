import {
  ADMISSIBILITY,
  type Capability,
  type Field,
  GEOMETRY,
  gridGeometry,
  INNER_PRODUCTS,
  type LinearOutput,
  lazy,
  type Model,
  OUTPUTS,
  type ParameterValues,
  POLYNOMIAL,
  type PolynomialTerm,
  stackedFields,
  type Violation,
  validate,
} from '@subspan/core'
import * as z from 'zod'
import { type Domain, spacings } from './domain'
import { Equations, FIELDS } from './equations'

export const SPECIFIC_VOLUME_CAPABILITIES: readonly Capability[] = [
  POLYNOMIAL,
  INNER_PRODUCTS,
  ADMISSIBILITY,
  OUTPUTS,
  GEOMETRY,
]

const flowNumbers = z.object({ mach: z.number().positive().lt(1), reynolds: z.number().positive() })

/** @param defaults - `mach` and `reynolds`. */
export function specificVolumeModel(domain: Domain, defaults: ParameterValues): Model {
  const count = domain.x.length * domain.y.length
  const fields = stackedFields(FIELDS, count)
  let parameters = defaults
  const equations = lazy(() => new Equations(domain))
  let pull: Float64Array | undefined

  const terms = ({ mach }: ParameterValues): PolynomialTerm[] => [
    {
      constant: equations().pull(mach),
      linear: (x, out) => equations().addDamping(x, out.fill(0)),
      bilinear: (x, y, out) => equations().addTransport(x, y, out.fill(0)),
    },
    { factors: [0], bilinear: (x, y, out) => equations().addFriction(1, x, y, out.fill(0)) },
  ]

  return {
    size: FIELDS.length * count,
    fields,
    vectors: { velocity: ['u', 'v'] },
    parameters,
    initialStateParameters: ['mach'],
    setParameters(values) {
      validate(flowNumbers, values)
      if (values.mach !== parameters.mach) pull = undefined
      parameters = { ...values }
    },
    initialState: (out) => equations().stream(parameters.mach, out),
    rate(_time, state, out) {
      pull ??= equations().pull(parameters.mach)
      out.set(pull)
      equations().addDamping(state, out)
      equations().addTransport(state, state, out)
      equations().addFriction(1 / parameters.reynolds, state, state, out)
    },
    capabilities: [
      POLYNOMIAL.as({
        coefficients: [{ name: 'viscosity', value: ({ reynolds }) => 1 / reynolds }],
        nonAffineParameters: ['mach'],
        terms,
      }),
      INNER_PRODUCTS.as({ l2: () => volumes(domain) }),
      ADMISSIBILITY.as({
        check: (state) =>
          firstNegative(state, fields[0], 'negative specific volume') ??
          firstNegative(state, fields[3], 'negative pressure'),
      }),
      OUTPUTS.as(() => [pressureProbe(domain, fields[3])]),
      GEOMETRY.as(() => ({ ...gridGeometry(domain.x, domain.y), location: 'point' })),
    ],
  }
}

function volumes({ x, y }: Domain): Float64Array {
  const [dx, dy] = [spacings(x), spacings(y)]
  return Float64Array.from(
    { length: FIELDS.length * x.length * y.length },
    (_, k) => dx[k % x.length] * dy[Math.floor(k / x.length) % y.length],
  )
}

function firstNegative(state: Float64Array, field: Field, cause: string): Violation | undefined {
  for (let index = 0; index < field.count; index++) {
    if (state[field.offset + index] <= 0) return { cause, field: field.name, index }
  }
  return undefined
}

/** At the first node beyond the domain's probe in each direction. */
function pressureProbe({ x, y, probe }: Domain, { offset }: Field): LinearOutput {
  const [i, j] = [x, y].map((nodes, axis) => nodes.findIndex((node) => node >= probe[axis]))
  const entries = Int32Array.of(offset + i + j * x.length)
  return { name: 'pressure', entries, weights: Float64Array.of(1) }
}
