// What space-time GNAT gains on Burgers' equation, and how its online time grows. One thread.
import { createRegistry } from '@subspan/core'
import { selectBackend } from '@subspan/linalg/node'
import { compare, loadRom, type ReducedModel } from '@subspan/study'
import { threadClock } from '@subspan/study/node'
import { BUILT_INS } from '../apps/runner/src/builtins'
import { bestOf, formatSeconds, report, reportSpeedup } from './measure'
import { simulateExample } from './online-setup'

const registry = createRegistry(BUILT_INS, { linalg: selectBackend(), clock: threadClock() })
const { linalg } = registry.services

function romOf(temporalModes: number, samples: number, timeSamples: number): string {
  const projection = { use: 'space-time-lspg', temporalModes, tolerance: 1e-3 }
  const hyperreduction = { use: 'space-time-sns', samples, timeSamples }
  return `roms=${JSON.stringify({ st: { projection, hyperreduction } })}`
}

/** The paper's range. A shock on 1,000 cells is too sharp for its four inflows, so this has twelve. */
async function speedup(): Promise<void> {
  const points = Array.from({ length: 12 }, (_, i) => ({
    inflow: 1.2 + (0.3 * i) / 11,
    source: i % 2 === 0 ? 0.02 : 0.025,
  }))
  const { tests, train } = await simulateExample(registry, 'burgers', [
    'model.cells=1000',
    `parameters.train=${JSON.stringify(points)}`,
    // Each lies half way between two training inflows.
    'parameters.test=[{ inflow: 1.35, source: 0.0229 }, { inflow: 1.459, source: 0.0201 }]',
    'basis.modes=40',
    romOf(4, 60, 50),
  ])
  const rom = await loadRom(registry, await train('st'))
  for (const [i, full] of tests.entries()) {
    const name = `ST-GNAT-SNS, 1000 cells, 2000 steps, test point ${i + 1}`
    const { relative } = compare(linalg, rom, rom.predict(full.parameters), full).error
    const online = bestOf(100, () => rom.predict(full.parameters))
    const written = bestOf(100, () => rom.predict(full.parameters).outputs)
    report(`${name}, error`, relative ?? Number.NaN, { atMost: 0.01 })
    reportSpeedup(`${name}, times faster than the full model`, online, full.seconds, {
      atLeast: 20,
    })
    reportSpeedup(`${name}, with every step written out`, written, full.seconds)
  }
}

async function trainOn(cells: number, steps: number): Promise<ReducedModel> {
  const { train } = await simulateExample(registry, 'burgers', [
    `model.cells=${cells}`,
    `time.step=${0.5 / steps}`,
    'parameters.train={ grid: { inflow: [1.33, 1.34, 1.36, 1.37] } }',
    'parameters.test=[{ inflow: 1.35 }]',
    romOf(2, 40, 40),
  ])
  return loadRom(registry, await train('st'))
}

async function growth(): Promise<void> {
  const roms = [await trainOn(200, 400), await trainOn(2000, 400), await trainOn(200, 4000)]
  const best = roms.map(() => Number.POSITIVE_INFINITY)
  const iterations = roms.map((rom) => {
    const prediction = rom.predict()
    if (prediction.failure) throw new Error(`The reduced model ended as ${prediction.status}.`)
    return prediction.iterations
  })
  for (let run = 0; run < 200; run++) {
    for (const [i, rom] of roms.entries()) best[i] = Math.min(best[i], bestOf(1, rom.predict))
  }
  const detail = (i: number): string => `${formatSeconds(best[i])} for ${iterations[i]} iterations`
  for (const [i, what] of [
    [1, 'cells'],
    [2, 'steps'],
  ] as const) {
    const ratio = best[i] / iterations[i] / (best[0] / iterations[0])
    report(
      `time per iteration, tenfold ${what}`,
      ratio,
      { atMost: 1.3 },
      `${detail(i)} against ${detail(0)}`,
    )
  }
}

console.log(`back end: ${linalg.name}`)
await speedup()
await growth()
