import { createRegistry } from '@subspan/core'
import { distance, norm } from '@subspan/linalg'
import {
  createTrainer,
  decodeRom,
  encodeRom,
  loadRom,
  resolveCase,
  simulateCase,
} from '@subspan/study'
import { describe, expect, it } from 'vitest'
import { BUILT_INS } from '../apps/runner/src/builtins'

const registry = createRegistry(BUILT_INS)
const burgers = {
  model: { use: 'burgers', cells: 50 },
  time: { use: 'backward-euler', step: 0.01, end: 0.5 },
  parameters: { train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } } },
  basis: { modes: 10, center: 'initial' },
}
const truss = {
  model: { use: 'truss', bays: 4, damping: 0.2 },
  time: { use: 'implicit-midpoint', step: 0.25, end: 10 },
  parameters: { train: { grid: { length: [190, 200, 210], initialTipY: [0.8, 1.2] } } },
  basis: { modes: 6 },
}
const gnat = { use: 'gnat', modes: 30, samples: 30 }
const deim = { use: 'deim', modes: 20, samples: 30 }

describe('forecasting', () => {
  it.each([
    ['backward-euler', { projection: 'galerkin' }, burgers],
    ['sdirk2', { projection: 'galerkin', hyperreduction: deim }, burgers],
    ['bdf2', { projection: 'lspg', windows: 2 }, burgers],
    ['backward-euler', { projection: 'lspg', hyperreduction: gnat }, burgers],
    ['newmark', { projection: 'second-order-galerkin' }, truss],
    ['implicit-midpoint', { projection: { use: 'lagrangian', mass: 'rbs' } }, truss],
  ])('saves iterations of %s on %j, from a saved model', async (integrator, rom, base) => {
    const roms = {
      plain: { ...rom, time: integrator },
      forecast: { ...rom, time: { use: 'forecasting', integrator } },
    }
    const study = await resolveCase(registry, { ...base, roms })
    const trainer = createTrainer(registry, study, (await simulateCase(registry, study)).train)
    const point = base === truss ? { length: 204 } : { inflow: 1.35 }
    const [plain, forecast] = await Promise.all(
      Object.keys(roms).map(async (name) => {
        const loaded = await loadRom(
          registry,
          decodeRom(encodeRom((await trainer.train(name)).data)),
        )
        const prediction = loaded.predict(point)
        return { ...prediction, states: loaded.states(prediction).data }
      }),
    )
    expect(forecast.status).toBe('ok')
    expect(forecast.iterations).toBeLessThan(0.9 * plain.iterations)
    expect(distance(forecast.states, plain.states)).toBeLessThan(1e-5 * norm(plain.states))
  })

  it.each([
    [{ use: 'forecasting', modes: 7 }, 'more than the 6 training runs'],
    [{ use: 'forecasting', modes: 4, memory: 3 }, 'more than the 3 steps'],
    [{ use: 'forecasting', integrator: 'rk4' }, 'implicit integrator'],
    [{ use: 'forecasting', integrator: 'newmark' }, 'does not preserve'],
  ])('refuses %j before any computing', async (time, message) => {
    const roms = { rom: { projection: 'galerkin', time } }
    await expect(resolveCase(registry, { ...truss, roms })).rejects.toThrow(message)
  })
})
