// How often the 90% intervals of `romes` hold the true error at 100 fresh parameters, how tight
// they are, and what an estimate costs.
import { wasmBackend } from '@subspan/linalg'
import {
  type CaseInput,
  compare,
  createTrainer,
  loadRom,
  resolveCase,
  simulate,
  simulateCase,
} from '@subspan/study'
import { formatSeconds, median, report } from './measure'
import { quietRegistry } from './online-setup'

const fresh = (ranges: Record<string, [number, number]>) => ({
  latinHypercube: { count: 100, ranges },
})

const CASES: Record<string, CaseInput> = {
  Burgers: {
    model: { use: 'burgers', cells: 400 },
    time: { use: 'backward-euler', step: 2.5e-3, end: 0.4 },
    parameters: {
      train: { grid: { inflow: [1.2, 1.5, 1.8], source: [0.02, 1] } },
      test: fresh({ inflow: [1.2, 1.8], source: [0.02, 1] }),
    },
    basis: { modes: 20, center: 'initial' },
    roms: {
      gnat: {
        projection: 'lspg',
        hyperreduction: { use: 'gnat', modes: 45, samples: 60 },
        estimator: 'romes',
      },
    },
  },
  'Euler in 2D': {
    model: {
      use: 'euler',
      domain: [
        [0, 1],
        [0, 1],
      ],
      cells: [24, 24],
      flux: 'rusanov',
      order: 1,
      parameters: { pressure: 3, width: 0.15 },
      initial: { rho: 1, p: '1 + (pressure - 1) * exp(-((x - 0.4)^2 + (y - 0.35)^2) / width^2)' },
      boundary: 'wall',
    },
    time: { use: 'ssp-rk3', step: 5e-3, end: 0.3, saveEvery: 2 },
    parameters: {
      train: { grid: { pressure: [2, 3, 4], width: [0.12, 0.2] } },
      test: fresh({ pressure: [2, 4], width: [0.12, 0.2] }),
    },
    basis: { modes: 12, center: 'mean' },
    roms: {
      deim: {
        projection: 'galerkin',
        hyperreduction: { use: 'deim', modes: 24, samples: 96, sampler: 'qr' },
        windows: 3,
        estimator: 'romes',
      },
    },
  },
}

const registry = quietRegistry(wasmBackend)

for (const [title, input] of Object.entries(CASES)) {
  const study = await resolveCase(registry, input)
  const { train } = await simulateCase(registry, { ...study, test: [] })
  const [name] = Object.keys(study.roms)
  const rom = await loadRom(
    registry,
    (await createTrainer(registry, study, train).train(name)).data,
  )
  const runs = []
  for (const parameters of study.test) {
    const { model, integrator, grid } = study
    const full = await simulate(registry, { model, integrator, grid, parameters })
    const prediction = rom.predict(parameters)
    const error = compare(wasmBackend, rom, prediction, full).error.relative ?? Number.NaN
    const { interval: [low, high] = [0, 0], seconds = 0 } = prediction.estimate ?? {}
    runs.push({
      error,
      held: low <= error && error <= high,
      high,
      seconds,
      solve: prediction.seconds,
    })
  }
  const errors = runs.map(({ error }) => error)
  const span = [Math.min(...errors), Math.max(...errors)].map((error) => error.toExponential(1))
  const share = runs.filter(({ held }) => held).length / runs.length
  report(
    `${title}, ${name}: coverage`,
    share,
    { atLeast: 0.8, atMost: 0.98 },
    `errors from ${span.join(' to ')}`,
  )
  report('  median upper end over the error', median(runs.map(({ high, error }) => high / error)), {
    atMost: 3,
  })
  const seconds = median(runs.map((run) => run.seconds))
  report(
    '  time of the estimate over that of the solve',
    seconds / median(runs.map(({ solve }) => solve)),
    {},
    formatSeconds(seconds),
  )
}
