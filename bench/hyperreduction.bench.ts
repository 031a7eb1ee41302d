// What hyper-reduction gains on the 2D Burgers example, and how its costs grow. One thread.
import { SAMPLER, SAMPLING } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { selectBackend } from '@subspan/linalg/node'
import { compare, loadRom, type ReducedModel } from '@subspan/study'
import { bestOf, clock, formatSeconds, report, reportSpeedup } from './measure'
import { quietRegistry, shortBurgers2d, simulateExample } from './online-setup'

const ROM = 'galerkin-deim'
const registry = quietRegistry(selectBackend())
const { linalg } = registry.services

async function speedup(): Promise<void> {
  const { tests, train } = await simulateExample(registry, 'burgers-2d')
  const rom = await loadRom(registry, await train(ROM))
  for (const [i, full] of tests.entries()) {
    const name = `${ROM}, ${rom.model.size} unknowns, test point ${i + 1}`
    const online = bestOf(50, () => rom.predict(full.parameters))
    const { relative } = compare(linalg, rom, rom.predict(full.parameters), full).error
    report(`${name}, error`, relative ?? Number.NaN, { atMost: 0.01 })
    reportSpeedup(`${name}, times faster than the full model`, online, full.seconds, {
      atLeast: 100,
    })
  }
}

async function trainOn(cells: number): Promise<ReducedModel> {
  const { train } = await simulateExample(registry, 'burgers-2d', shortBurgers2d(cells))
  return loadRom(registry, await train(ROM))
}

function secondsPerStep(rom: ReducedModel): number {
  const { status, seconds } = rom.predict(rom.data.training.points[0])
  if (status !== 'ok') throw new Error(`The reduced model ended as ${status}.`)
  return seconds / rom.data.case.rom.grid.steps
}

async function gridGrowth(): Promise<void> {
  const roms = [await trainOn(158), await trainOn(500)]
  const best = roms.map(() => Number.POSITIVE_INFINITY)
  for (let run = 0; run < 300; run++) {
    for (const [i, rom] of roms.entries()) best[i] = Math.min(best[i], secondsPerStep(rom))
  }
  const details = roms.map(({ model, data }, i) => {
    const [{ basis, projection }] = data.windows
    const rows = projection.sampleRows ?? new Int32Array()
    const { stencil } = SAMPLING.require(model).sample(rows)
    return `${formatSeconds(best[i])} at ${model.size} unknowns, ${basis.modes.cols} modes, ${rows.length} rows, ${stencil.length} entries read`
  })
  report('time per step, tenfold grid', best[1] / best[0], { atMost: 1.3 }, details.join('; '))
}

async function samplers(): Promise<void> {
  const [rows, modes] = [100_000, 200]
  const random = registry.services.random(1)
  const vectors = matrix(rows, modes, Float64Array.from({ length: rows * modes }, random.normal))
  const start = clock()
  const basis = linalg.qr(vectors).q
  const factorization = clock() - start
  for (const id of ['greedy', 'qr', 'strong-qr']) {
    const sampler = await registry.create(SAMPLER, id)
    const seconds = bestOf(1, () => sampler.select({ bases: [basis], count: 2 * modes }))
    const name = `${id}, ${2 * modes} rows of ${rows} x ${modes}, time over one QR of the basis`
    report(name, seconds / factorization, {}, formatSeconds(seconds))
  }
}

console.log(`back end: ${linalg.name}`)
await speedup()
await gridGrowth()
await samplers()
