import basis, { systemMatrix } from '@subspan/basis'
import {
  createRegistry,
  definePlugin,
  interleavedFields,
  JACOBIAN,
  LINEAR_SYSTEM,
  MASS,
  MODEL,
  POLYNOMIAL,
  seededRandom,
} from '@subspan/core'
import cdr from '@subspan/fom-cdr'
import euler from '@subspan/fom-euler'
import structure from '@subspan/fom-structure'
import multistep from '@subspan/integrator-multistep'
import rungeKutta from '@subspan/integrator-runge-kutta'
import {
  addScaled,
  column,
  distance,
  identity,
  matrix,
  norm,
  sparseApply,
  sparseFromDense,
} from '@subspan/linalg'
import balanced from '@subspan/projection-balanced-truncation'
import continuous from '@subspan/projection-continuous-galerkin'
import direct from '@subspan/projection-direct'
import galerkin from '@subspan/projection-galerkin'
import linearized from '@subspan/projection-linearized-galerkin'
import subspace from '@subspan/projection-subspace'
import tensor from '@subspan/projection-tensor-galerkin'
import viscosity from '@subspan/stabilization-artificial-viscosity'
import lqr from '@subspan/stabilization-lqr'
import lyapunov from '@subspan/stabilization-lyapunov'
import symmetry from '@subspan/stabilization-symmetry'
import {
  createTrainer,
  decodeRom,
  encodeRom,
  loadRom,
  resolveCase,
  simulateCase,
} from '@subspan/study'
import * as z from 'zod'

export function randomMatrix(rows: number, cols: number, seed: number) {
  const random = seededRandom(seed)
  return matrix(
    rows,
    cols,
    new Float64Array(rows * cols).map(() => random.normal()),
  )
}

/** M dx/dt = A x + b sin(t), where M^-1 A is far from normal and has the largest real part `growth`. */
function generated({ seed, growth }, { linalg }) {
  const size = 12
  const standard = randomMatrix(size, size, seed)
  const shift = growth - Math.max(...linalg.eigenvalues(standard).real)
  addScaled(standard.data, shift, identity(size).data)
  const inertia = identity(size)
  addScaled(inertia.data, 0.1, randomMatrix(size, size, seed + 1).data)
  const [a, mass] = [linalg.multiply(inertia, standard), inertia].map(sparseFromDense)
  const [b, c] = [randomMatrix(size, 1, seed + 2), randomMatrix(1, size, seed + 3)]
  const linear = (x, out) => sparseApply(a, x, out)
  return {
    size,
    fields: interleavedFields(['a', 'b'], size / 2),
    parameters: {},
    setParameters() {},
    initialState: (out) => out.fill(0),
    rate(time, state, out) {
      linear(state, out)
      addScaled(out, Math.sin(time), b.data)
    },
    capabilities: [
      MASS.as({ matrix: () => mass }),
      JACOBIAN.as({ at: () => a }),
      LINEAR_SYSTEM.as({
        matrices: () => ({ a, b, c, mass }),
        input: (time, out) => out.fill(Math.sin(time)),
      }),
      POLYNOMIAL.as({
        coefficients: [{ name: 'u', timeDependent: true, value: (_, time) => Math.sin(time) }],
        terms: () => [{ linear }, { factors: [0], constant: b.data }],
      }),
    ],
  }
}

const fixtures = definePlugin({
  name: 'fixtures',
  version: '0',
  register: (registrar) =>
    registrar.add(MODEL, {
      id: 'generated',
      summary: 'A random linear system.',
      options: z.strictObject({ seed: z.int(), growth: z.number().default(-0.1) }),
      create: generated,
    }),
})

export const registry = createRegistry([
  ...[basis, cdr, euler, structure, multistep, rungeKutta, fixtures],
  ...[balanced, continuous, direct, galerkin, linearized, subspace, tensor],
  ...[viscosity, lqr, lyapunov, symmetry],
])
export const { linalg } = registry.services

/** The run of a case's full model. */
export async function fullRun(input) {
  return (await simulateCase(registry, await resolveCase(registry, input))).train[0]
}

/** Trains one reduced model on a run, and passes it through a .rom file. */
export async function reduce(input, rom, run) {
  const study = await resolveCase(registry, { ...input, roms: { rom } })
  const { data, charts } = await createTrainer(registry, study, [run]).train('rom')
  const loaded = await loadRom(registry, decodeRom(encodeRom(data)))
  const { model } = loaded
  const { operators } = data.windows[0].projection
  const a = operators && systemMatrix(linalg, operators, { model, parameters: model.parameters })
  const growth = a && Math.max(...linalg.eigenvalues(a).real)
  const states = () => loaded.states(loaded.predict(run.parameters))
  return { ...loaded, charts, a, growth, trajectory: states }
}

/** Snapshots that no simulation made. */
export function asRun(states) {
  const times = new Float64Array(states.cols).map((_, j) => j)
  return { parameters: {}, initialState: column(states, 0), times, states }
}

export const gap = (found, expected) => distance(found.data, expected.data) / norm(expected.data)
