import {
  firstOrderForm,
  GEOMETRY,
  type Mechanics,
  type MechanicsSampling,
  type Model,
  OUTPUTS,
  type Output,
  type ParameterValues,
  type Provider,
  SECOND_ORDER,
  SECOND_ORDER_SAMPLING,
  type Services,
} from '@subspan/core'
import { type SparseSolver, sparseSolver } from '@subspan/linalg'
import type * as z from 'zod'
import { lowestFrequencies } from './frequencies'
import { AXES, allBars, barsTouching, CORNERS, loadsOf, trussGeometry } from './layout'
import { requireShape, type TrussMechanics, type TrussSetting, trussMechanics } from './mechanics'
import { NOMINAL, options } from './options'

export const truss: Provider<Model, typeof options> = {
  id: 'truss',
  summary: 'A clamped space truss with large displacements, released from a static deflection.',
  citation:
    'Carlberg, Tuminaro and Boggs, "Preserving Lagrangian structure in nonlinear model reduction with application to structural dynamics", in report SAND2014-19406, section 7.',
  options,
  offers: [SECOND_ORDER, SECOND_ORDER_SAMPLING, OUTPUTS, GEOMETRY],
  create: createTruss,
}

function createTruss(
  { bays, damping, load, forceStart, ...parameters }: z.output<typeof options>,
  services: Services,
): Model {
  const { linalg } = services
  const nodes = CORNERS * bays
  const size = AXES * nodes
  const setting = settingOf({ bays, forceStart, loads: loadsOf(bays, load) }, damping, services)
  let values: ParameterValues = parameters
  let built: TrussMechanics | undefined
  let isStale = false
  let statics: SparseSolver | undefined

  /** Takes new parameters only when it is asked for, since prediction sets them too. */
  function whole(): TrussMechanics {
    if (isStale) built?.setParameters(values)
    isStale = false
    built ??= trussMechanics(setting, allBars(bays), values)
    return built
  }

  const mechanics: Mechanics = {
    size,
    mass: () => whole().mass(),
    damping: () => whole().damping(),
    potential: (displacement) => whole().potential(displacement),
    gradient: (displacement, out) => whole().gradient(displacement, out),
    tangent: (displacement) => whole().tangent(displacement),
    force: (time, out) => whole().force(time, out),
  }
  return {
    ...firstOrderForm(linalg, mechanics, (given) => {
      requireShape(given)
      values = given
      isStale = true
    }),
    // The report opens on the first field, so the bending directions come first.
    fields: ['uy', 'uz', 'ux', 'vy', 'vz', 'vx'].map((name, i) => ({
      name,
      offset: (i < AXES ? 0 : size) + ((i + 1) % AXES),
      stride: AXES,
      count: nodes,
    })),
    vectors: { displacement: ['ux', 'uy', 'uz'], velocity: ['vx', 'vy', 'vz'] },
    parameters,
    initialStateParameters: Object.keys(parameters).filter(
      (name) => name in NOMINAL || name.startsWith('initial'),
    ),
    initialState(out) {
      const displacement = out.fill(0).subarray(0, size)
      const stiffness = whole().tangent(displacement)
      statics ??= sparseSolver(linalg, stiffness)
      whole().initialLoad(displacement)
      if (statics.factor(stiffness.values)) statics.solve(displacement)
      else displacement.fill(Number.NaN)
    },
    capabilities: [
      SECOND_ORDER.as(mechanics),
      SECOND_ORDER_SAMPLING.as(samplingOf(setting, parameters)),
      OUTPUTS.as(() => tipOutputs(nodes)),
      GEOMETRY.as(() => trussGeometry(bays, parameters)),
    ],
  }
}

/** Adds what follows from the frequencies of the nominal truss, which are found on first use. */
function settingOf(
  layout: Pick<TrussSetting, 'bays' | 'loads' | 'forceStart'>,
  ratio: number,
  { linalg, random }: Services,
): TrussSetting {
  let known: [number, number] | undefined

  function frequencies(): [number, number] {
    if (known) return known
    const nominal = trussMechanics({ ...setting, loads: [] }, allBars(layout.bays), NOMINAL)
    const stiffness = nominal.tangent(new Float64Array(nominal.size))
    known = lowestFrequencies(linalg, stiffness, nominal.mass(), random(1))
    return known
  }

  const setting: TrussSetting = {
    ...layout,
    lowestFrequency: () => frequencies()[0],
    rayleigh() {
      if (ratio === 0) return undefined
      const [first, second] = frequencies()
      const stiffness = (2 * ratio) / (first + second)
      return { mass: first * second * stiffness, stiffness }
    },
  }
  return setting
}

function samplingOf(setting: TrussSetting, defaults: ParameterValues): MechanicsSampling {
  return {
    patch(rows) {
      const nodes = new Set(rows.map((row) => Math.floor(row / AXES)))
      return trussMechanics(setting, barsTouching(setting.bays, nodes), defaults)
    },
    companions: (row) => [0, 1, 2].map((axis) => row - (row % AXES) + axis),
    rayleigh: setting.rayleigh,
  }
}

/** The displacements of a bottom corner of the tip. */
function tipOutputs(nodes: number): Output[] {
  return ['tipY', 'tipZ'].map((name, i) => ({
    name,
    entries: Int32Array.of(AXES * (nodes - CORNERS) + i + 1),
    weights: Float64Array.of(1),
  }))
}
