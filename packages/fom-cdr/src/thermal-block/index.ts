import {
  COERCIVITY,
  GEOMETRY,
  INNER_PRODUCTS,
  InputError,
  interleavedFields,
  JACOBIAN,
  type LinearOutput,
  lazy,
  MASS,
  type Model,
  OUTPUTS,
  type ParameterValues,
  POLYNOMIAL,
  type PolynomialTerm,
  type Provider,
  probesOption,
  SAMPLING,
} from '@subspan/core'
import {
  type ElementMesh,
  elementProbes,
  meshGeometry,
  rectangleMesh,
} from '@subspan/discretization-finite-element'
import { gather, scale, sparseApply } from '@subspan/linalg'
import * as z from 'zod'
import { assembleBlocks, type BlockEquations, bottomLoad } from './blocks'
import { blockRows } from './rows'

const UNIT = [0, 1] as const
const blockCount = z.int().min(1).max(10)

const options = z.strictObject({
  blocks: z.tuple([blockCount, blockCount]).default([3, 3]).describe('Blocks along x and y.'),
  cells: z.int().min(1).max(500).default(10).describe('Cells along each side of a block.'),
  conductivity: z
    .array(z.number().positive())
    .optional()
    .describe(
      'Parameters k1, k2, ...: one for each block, from the bottom left with x running fastest. All 1 if left out.',
    ),
  probes: probesOption,
})

type Options = z.output<typeof options>

export const thermalBlock: Provider<Model, typeof options> = {
  id: 'thermal-block',
  summary:
    'Heat conduction through a unit square of blocks, heated from below and cold on top; linear triangles.',
  citation:
    'Drohmann and Carlberg, "The ROMES method for statistical modeling of reduced-order-model error", in report SAND2014-19406, eqs. (5.2) to (5.5).',
  options,
  offers: [JACOBIAN, MASS, SAMPLING, POLYNOMIAL, COERCIVITY, INNER_PRODUCTS, OUTPUTS, GEOMETRY],
  create: thermalBlockModel,
}

interface Discretization {
  readonly key: string
  readonly mesh: ElementMesh
  equations(): BlockEquations
}

/** A sweep makes a model for each point, and assembly takes far longer than a solve. */
let latest: Discretization | undefined

function discretization(blocks: Options['blocks'], cells: number[]): Discretization {
  const key = `${blocks} ${cells}`
  if (latest?.key === key) return latest
  const mesh = rectangleMesh({
    domain: [UNIT, UNIT],
    cells: [cells[0], cells[1]],
    shape: 'triangle',
  })
  latest = { key, mesh, equations: lazy(() => assembleBlocks(mesh, blocks)) }
  return latest
}

function conductivities({ blocks: [across, up], conductivity }: Options): ParameterValues {
  const values = conductivity ?? Array.from({ length: across * up }, () => 1)
  if (values.length === across * up)
    return Object.fromEntries(values.map((value, i) => [`k${i + 1}`, value]))
  throw new InputError(`There are ${across * up} blocks, and ${values.length} conductivities.`, {
    path: ['conductivity'],
    fix: 'Give one for each block.',
  })
}

/** Without it there is no steady state, and no error bound. */
function requirePositive(conductivities: ParameterValues): void {
  const name = Object.keys(conductivities).find((each) => !(conductivities[each] > 0))
  if (!name) return
  throw new InputError(`The conductivity ${name} is ${conductivities[name]}.`, {
    fix: 'Use more than 0.',
  })
}

/** The integral of u along the bottom. */
function compliance(mesh: ElementMesh): LinearOutput {
  const load = bottomLoad(mesh)
  const entries = Int32Array.from(load.keys()).filter((node) => load[node] !== 0)
  return { name: 'compliance', entries, weights: gather(load, entries) }
}

function affineTerms({ load, blocks }: BlockEquations): PolynomialTerm[] {
  const conduction = blocks.map(
    (block, i): PolynomialTerm => ({
      factors: [i],
      linear(u, out) {
        sparseApply(block, u, out)
        scale(out, -1)
      },
    }),
  )
  return [{ constant: load }, ...conduction]
}

function thermalBlockModel(settings: Options): Model {
  const defaults = conductivities(settings)
  const names = Object.keys(defaults)
  const cells = settings.blocks.map((count) => count * settings.cells)
  const size = (cells[0] + 1) * (cells[1] + 1)
  const { mesh, equations } = discretization(settings.blocks, cells)
  const fields = interleavedFields(['u'], size)
  const probes = elementProbes(mesh, fields, settings.probes, ['compliance'])
  const outputs = lazy(() => [compliance(mesh), ...probes])
  const mass = lazy(() => equations().mass())
  let parameters = defaults
  let isStale = false
  const built = lazy(() =>
    blockRows(equations(), Int32Array.from(equations().load.keys()), names, parameters),
  )

  /** Assembles only when the equations are asked for, since prediction sets parameters too. */
  function whole(): ReturnType<typeof built> {
    if (isStale) built().setParameters(parameters)
    isStale = false
    return built()
  }

  return {
    size,
    fields,
    parameters: defaults,
    initialStateParameters: [],
    setParameters(values) {
      requirePositive(values)
      parameters = values
      isStale = true
    },
    initialState: (out) => out.fill(0),
    rate: (time, state, out) => whole().rate(time, state, out),
    capabilities: [
      JACOBIAN.as({ at: (time, state) => JACOBIAN.require(whole()).at(time, state) }),
      MASS.as({ matrix: mass }),
      SAMPLING.as({ sample: (rows) => blockRows(equations(), rows, names, defaults) }),
      POLYNOMIAL.as({
        coefficients: names.map((name) => ({ name, value: (values) => values[name] })),
        terms: () => affineTerms(equations()),
      }),
      COERCIVITY.as({
        product: () => equations().product,
        constants(values) {
          const all = names.map((name) => values[name])
          return { lower: Math.min(...all), upper: Math.max(...all) }
        },
      }),
      INNER_PRODUCTS.as({ l2: mass, 'h1-0': () => equations().product }),
      OUTPUTS.as(outputs),
      GEOMETRY.as(() => meshGeometry(mesh, 1)),
    ],
  }
}
