import {
  InputError,
  type MechanicsPatch,
  type ParameterValues,
  type RayleighDamping,
} from '@subspan/core'
import { rowColumns, type SparseMatrix, sparseIndex } from '@subspan/linalg'
import { Bars } from './bars'
import { AXES, type Bar, CORNERS, type Load } from './layout'
import { NOMINAL } from './options'

/** What the whole truss and its patches share. The functions may work at the full size once. */
export interface TrussSetting {
  readonly bays: number
  readonly loads: readonly Load[]
  readonly forceStart: number
  lowestFrequency(): number
  rayleigh(): RayleighDamping | undefined
}

export interface TrussMechanics extends MechanicsPatch {
  potential(displacement: Float64Array): number
  /** out = the loads whose deflection is the initial state. */
  initialLoad(out: Float64Array): void
}

export function requireShape(values: ParameterValues): void {
  const flat = Object.keys(NOMINAL).find((name) => !(values[name] > 0))
  if (!flat) return
  throw new InputError(`The truss has no ${flat}: it is ${values[flat]}.`, {
    fix: 'Use a positive value.',
  })
}

/** The structure that these bars make. Its matrices are assembled when first asked for. */
export function trussMechanics(
  setting: TrussSetting,
  members: readonly Bar[],
  defaults: ParameterValues,
): TrussMechanics {
  const bars = new Bars(setting.bays, members)
  const { size, nodes } = bars
  const stencil = new Int32Array(size).map(
    (_, k) => AXES * nodes[Math.floor(k / AXES)] + (k % AXES),
  )
  const loads = setting.loads.map((load) => ({
    ...load,
    entries: Array.from(nodes.keys())
      .filter((i) => Math.floor(nodes[i] / CORNERS) === load.section)
      .map((i) => AXES * i + load.axis),
    initial: 0,
    amplitude: 0,
    frequency: 0,
  }))
  const tangent = bars.emptyTangent()
  const assembleMass = bars.massAssembler()
  let mass: SparseMatrix | undefined
  let damping: SparseMatrix | undefined

  function setParameters(values: ParameterValues): void {
    requireShape(values)
    bars.setShape(values)
    mass = undefined
    damping = undefined
    for (const load of loads) {
      const share = load.newtons / CORNERS
      load.initial = share * values[`initial${load.name}`]
      load.amplitude = share * values[`force${load.name}`]
      load.frequency = load.amplitude && values[`frequency${load.name}`] * setting.lowestFrequency()
    }
  }

  function currentMass(): SparseMatrix {
    mass ??= assembleMass()
    return mass
  }

  function assembleDamping(): SparseMatrix | undefined {
    const rayleigh = setting.rayleigh()
    if (!rayleigh) return undefined
    const sum = bars.emptyTangent()
    bars.tangent(new Float64Array(size), sum)
    for (let k = 0; k < sum.values.length; k++) sum.values[k] *= rayleigh.stiffness
    const inertia = currentMass()
    for (let i = 0, k = 0; i < size; i++) {
      for (const j of rowColumns(inertia, i))
        sum.values[sparseIndex(sum, i, j)] += rayleigh.mass * inertia.values[k++]
    }
    return sum
  }

  setParameters(defaults)
  return {
    size,
    stencil,
    setParameters,
    mass: currentMass,
    damping() {
      damping ??= assembleDamping()
      return damping
    },
    potential: (displacement) => bars.potential(displacement),
    gradient: (displacement, out) => bars.gradient(displacement, out),
    tangent(displacement) {
      bars.tangent(displacement, tangent)
      return tangent
    },
    force(time, out) {
      out.fill(0)
      if (time <= setting.forceStart) return
      for (const { entries, amplitude, frequency } of loads) {
        if (amplitude === 0) continue
        const value = amplitude * Math.sin(frequency * (time - setting.forceStart))
        for (const entry of entries) out[entry] += value
      }
    },
    initialLoad(out) {
      out.fill(0)
      for (const { entries, initial } of loads) {
        for (const entry of entries) out[entry] += initial
      }
    },
  }
}
