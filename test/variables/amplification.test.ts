import basis from '@subspan/basis'
import { createRegistry, definePlugin, interleavedFields, MODEL } from '@subspan/core'
import multistep from '@subspan/integrator-multistep'
import { fromColumns } from '@subspan/linalg'
import galerkin from '@subspan/projection-galerkin'
import lspg from '@subspan/projection-lspg'
import { createTrainer, loadRom, resolveCase } from '@subspan/study'
import { expect, it } from 'vitest'
import * as z from 'zod'

/** With a unit step, backward Euler's matrix is B = [0.5 -2; 2 0.5], whose inverse contracts. */
const spiral = definePlugin({
  name: 'spiral',
  version: '1.0.0',
  register: (registrar) =>
    registrar.add(MODEL, {
      id: 'spiral',
      summary: 'A growing spiral.',
      options: z.strictObject({}),
      create: () => ({
        size: 2,
        fields: interleavedFields(['x'], 2),
        parameters: {},
        setParameters: () => undefined,
        initialState: (out) => out.set([1, 0]),
        rate: (_time, [x, y], out) => out.set([0.5 * x + 2 * y, 0.5 * y - 2 * x]),
      }),
    }),
})

it('contracts under LSPG as the full model does, where Galerkin amplifies', async () => {
  const registry = createRegistry([basis, multistep, galerkin, lspg, spiral])
  const study = await resolveCase(registry, {
    model: 'spiral',
    time: { use: 'backward-euler', step: 1, end: 1 },
    basis: { use: 'pod', modes: 1 },
    roms: {
      galerkin: { projection: 'galerkin' },
      lspg: { projection: { use: 'lspg', diagnostics: true } },
    },
  })
  const initialState = Float64Array.of(1, 0)
  const states = fromColumns([initialState, initialState])
  const run = { parameters: {}, initialState, times: Float64Array.of(0, 1), states }
  const trainer = createTrainer(registry, study, [run])
  for (const [name, factor] of Object.entries({ galerkin: 2, lspg: 2 / 17 })) {
    const { data, charts } = await trainer.train(name)
    const rom = await loadRom(registry, data)
    expect(rom.states(rom.predict()).data[2]).toBeCloseTo(factor, 8)
    if (name === 'lspg') expect(charts.at(-1).series[0].y[0]).toBeCloseTo(factor, 8)
  }
})
