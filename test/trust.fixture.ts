import { ADMISSIBILITY, definePlugin, interleavedFields, MODEL } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import * as z from 'zod'
import { BUILT_INS } from '../apps/runner/src/builtins'
import { quietRegistry } from './quiet.fixture'

export const XS = Array.from({ length: 48 }, (_, i) => i / 47)
export const steps = (count, from, to) =>
  Array.from({ length: count }, (_, j) => from + ((to - from) * j) / (count - 1))

/** Steady runs of an exact profile, as `fitRom` takes them. */
export function steadyData(points, profile) {
  const states = fromColumns(points.map((point) => XS.map((x) => profile(point, x))))
  return { points, times: new Float64Array(1), states }
}

/** `error.worst` of one steady state, from its definition. */
export function worstError({ states }, found, exact) {
  const { rows, cols, data } = states
  const mean = exact.map(
    (_, i) => data.reduce((sum, value, k) => sum + (k % rows === i ? value : 0), 0) / cols,
  )
  const variance = data.reduce((sum, value, k) => sum + (value - mean[k % rows]) ** 2, 0) / cols
  return Math.sqrt(exact.reduce((sum, value, i) => sum + (value - found[i]) ** 2, 0) / variance)
}

/**
 * A pressure of 1e5 with a ripple of 100, and a velocity of order 1e-3 that turns at `rate`. Each
 * relaxes to its own profile at (1 + x)(1 + stiffness rate^2). The velocity must stay above `least`.
 */
function relaxation({ least, stiffness, ...parameters }) {
  let current = parameters
  const goalOf = (i) =>
    i % 2 === 0
      ? 1e5 + 100 * XS[i >> 1] * current.rate
      : 1e-3 * Math.sin(current.rate * 3 * XS[i >> 1])
  const check = (state) =>
    state.some((value) => value < least) ? { cause: 'a velocity is too low' } : undefined
  return {
    size: 2 * XS.length,
    fields: interleavedFields(['p', 'u'], XS.length),
    parameters,
    initialStateParameters: [],
    setParameters(values) {
      current = values
    },
    initialState: (out) => out.set(XS.flatMap(() => [1e5, 0])),
    rate(_time, state, out) {
      const speed = 1 + stiffness * current.rate ** 2
      for (let i = 0; i < out.length; i++)
        out[i] = speed * (1 + XS[i >> 1]) * (goalOf(i) - state[i])
    },
    capabilities: [ADMISSIBILITY.as({ check })],
  }
}

const plugin = definePlugin({
  name: 'relaxation',
  version: '1.0.0',
  register: (registrar) =>
    registrar.add(MODEL, {
      id: 'relaxation',
      summary: 'Relaxes.',
      options: z.strictObject({
        rate: z.number().default(1.3),
        least: z.number().default(-1),
        stiffness: z.number().default(0),
      }),
      offers: [ADMISSIBILITY],
      create: relaxation,
    }),
})

export const registry = quietRegistry([...BUILT_INS, plugin])

export const RELAXATION = {
  model: 'relaxation',
  time: { use: 'rk4', step: 0.1, end: 1 },
  parameters: {
    train: { grid: { rate: [1, 1.5, 2, 2.5, 3] } },
    test: [{ rate: 1.3 }, { rate: 2.7 }],
  },
}
