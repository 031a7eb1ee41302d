import basis from '@subspan/basis'
import {
  createRegistry,
  definePlugin,
  interleavedFields,
  MODEL,
  OUTPUTS,
  STABILIZER,
} from '@subspan/core'
import fomCdr from '@subspan/fom-cdr'
import multistep from '@subspan/integrator-multistep'
import galerkin from '@subspan/projection-galerkin'
import lspg from '@subspan/projection-lspg'
import * as z from 'zod'

/** dx_i/dt = -rate (1 + i mod 3) x_i from x = height: every solution lies in one space of three modes. */
function decay({ size, ...parameters }) {
  let current = parameters
  const entries = Int32Array.of(0, 1)
  return {
    size,
    fields: interleavedFields(['a', 'b'], size / 2),
    parameters,
    initialStateParameters: ['height'],
    setParameters(values) {
      current = values
    },
    initialState: (out) => out.fill(current.height),
    rate(_time, x, out) {
      for (let i = 0; i < size; i++) out[i] = -current.rate * (1 + (i % 3)) * x[i]
    },
    capabilities: [
      OUTPUTS.as(() => [
        { name: 'sum', entries, weights: Float64Array.of(1, 1) },
        { name: 'product', entries, evaluate: (_time, [a, b]) => current.rate * a * b },
      ]),
    ],
  }
}

const fixtures = definePlugin({
  name: 'fixtures',
  version: '1.0.0',
  register(registrar) {
    const options = z.strictObject({
      size: z.int().default(12),
      rate: z.number().default(1),
      height: z.number().default(1),
    })
    registrar.add(MODEL, { id: 'decay', summary: 'Decays.', options, create: decay })
    registrar.add(STABILIZER, {
      id: 'graded',
      summary: 'Weighs later entries more.',
      options: z.strictObject({}),
      create: () => ({
        innerProduct: ({ size }) => Float64Array.from({ length: size }, (_, i) => 1 + i),
      }),
    })
  },
})

export function testRegistry(...extra) {
  const warnings = []
  const logger = { warn: (message) => warnings.push(message), note: () => undefined }
  return {
    registry: createRegistry([basis, fomCdr, galerkin, lspg, multistep, fixtures, ...extra], {
      logger,
    }),
    warnings,
  }
}

export const decayCase = {
  model: 'decay',
  time: { use: 'backward-euler', step: 0.05, end: 1 },
  parameters: {
    train: [
      { rate: 1, height: 1 },
      { rate: 2, height: 3 },
    ],
    test: [{ rate: 1.5, height: 2 }],
  },
  basis: { use: 'pod', modes: 3 },
  roms: { galerkin: { projection: 'galerkin' } },
}
