// The structure-preserving models of the truss example, and how their cost grows. One thread.
import { selectBackend } from '@subspan/linalg/node'
import { loadRom, simulate } from '@subspan/study'
import { tipError } from '../reproductions/007-lagrangian/tip-error'
import { bestOf, formatSeconds, report, reportSpeedup } from './measure'
import { quietRegistry, simulateExample } from './online-setup'

const registry = quietRegistry(selectBackend())

async function speedup(): Promise<void> {
  const { study, tests, train } = await simulateExample(registry, 'truss')
  const repeats = []
  for (const { parameters } of tests)
    repeats.push(await simulate(registry, { ...study, parameters }))
  for (const name of ['lagrangian', 'sparsified']) {
    const rom = await loadRom(registry, await train(name))
    for (const [i, full] of tests.entries()) {
      const label = `${name}, ${rom.model.size / 2} displacements, test point ${i + 1}`
      const error = tipError(rom.predict(full.parameters), full)
      report(`${label}, tip error`, error ?? Number.NaN, { atMost: 0.02 })
      reportSpeedup(
        `${label}, times faster than the full model`,
        bestOf(30, () => rom.predict(full.parameters)),
        Math.min(full.seconds, repeats[i].seconds),
        { atLeast: 50 },
      )
    }
  }
}

/** Only the forcing varies here: a new shape moves the initial state, which is of the full size. */
async function secondsAt(bays: number): Promise<number> {
  const { train } = await simulateExample(registry, 'truss', [
    `model.bays=${bays}`,
    'time={ use: implicit-midpoint, step: 0.1, end: 25, saveEvery: 5 }',
    'parameters={ train: [{ frequencyTipY: 2.5 }, { frequencyTipY: 3.5 }] }',
    'basis={ modes: 6 }',
  ])
  const rom = await loadRom(registry, await train('lagrangian'))
  return bestOf(200, () => rom.predict({ frequencyTipY: 2.8 }))
}

console.log(`back end: ${registry.services.linalg.name}`)
await speedup()
const [small, large] = [await secondsAt(40), await secondsAt(400)]
const detail = `${formatSeconds(small)} at 40 bays, ${formatSeconds(large)} at 400`
report('online time, tenfold truss', large / small, { atMost: 1.3 }, detail)
