import { mkdtempSync, readdirSync, rmSync, truncateSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import basis from '@subspan/basis'
import { createRegistry, isInMemory, loadRuns, readMatrix } from '@subspan/core'
import fomCdr from '@subspan/fom-cdr'
import hyperreduction from '@subspan/hyperreduction'
import multistep from '@subspan/integrator-multistep'
import rungeKutta from '@subspan/integrator-runge-kutta'
import galerkin from '@subspan/projection-galerkin'
import lspg from '@subspan/projection-lspg'
import { afterAll, expect, it } from 'vitest'
import { resolveCase } from './case/resolve'
import { diskCache } from './node/cache'
import { performJob, resultOf } from './node/job-kinds'
import { diskStore } from './node/store'
import { runStudy } from './run-study'
import { sourceOf } from './runs/source'

const root = mkdtempSync(join(tmpdir(), 'subspan-'))
afterAll(() => rmSync(root, { recursive: true }))

function setUp(memory) {
  const notes = []
  const folder = mkdtempSync(join(root, 'store-'))
  const registry = createRegistry(
    [basis, fomCdr, galerkin, lspg, hyperreduction, multistep, rungeKutta],
    {
      logger: { warn: () => undefined, note: (note) => notes.push(note) },
      store: memory && diskStore({ folder, memory }),
      // Each run then seems slow, and is not repeated for timing.
      clock: () => performance.now() * 1000,
    },
  )
  return { registry, notes, folder }
}

const burgers = {
  model: { use: 'burgers', cells: 120 },
  time: { use: 'backward-euler', step: 0.01, end: 0.4 },
  parameters: {
    train: { grid: { inflow: [1.2, 1.35, 1.5], source: [0.02, 0.025] } },
    test: [{ inflow: 1.4, source: 0.0229 }],
  },
  basis: { use: 'pod', modes: 8, center: 'initial' },
}
const withBasis = (options) => ({
  projection: 'galerkin',
  basis: { use: 'pod', modes: 8, ...options },
})
const roms = {
  gnat: { projection: 'lspg', hyperreduction: { use: 'gnat', modes: 20, samples: 40 } },
  deim: { projection: 'galerkin', hyperreduction: { use: 'deim', modes: 20, samples: 40 } },
  sns: { projection: 'lspg', hyperreduction: { use: 'sns', modes: 20, samples: 40 } },
  mean: withBasis({ center: 'mean', scale: 'rms', perField: true }),
  increments: withBasis({ center: 'initial', snapshots: 'increments', normalize: true }),
  energy: { projection: 'galerkin', basis: { use: 'pod', energy: 1 - 1e-7 } },
  windows: { projection: 'lspg', windows: 2 },
}

async function errorsOf({ registry }, options) {
  const { summary } = await runStudy(
    registry,
    await resolveCase(registry, { ...burgers, roms }),
    options,
  )
  return summary.runs.map(({ error }) => error.relative)
}

const expected = await errorsOf(setUp())

function expectSameErrors(found, tolerance) {
  expect(found).toHaveLength(Object.keys(roms).length)
  for (const [k, error] of found.entries())
    expect(Math.abs(error / expected[k] - 1)).toBeLessThan(tolerance)
}

it('gives the same errors from runs on disk, and says that they are there', async () => {
  const small = setUp(1000)
  expectSameErrors(await errorsOf(small), 1e-12)
  expect(small.notes).toEqual([expect.stringContaining('stay on disk')])
})

it('gives the same errors from summaries that other machines merge', async () => {
  const [head, node] = [setUp(2 ** 30), setUp(2 ** 30)]
  const kinds = new Set()
  const executor = {
    concurrency: 3,
    remote: true,
    async run(jobs, listener) {
      for (const [index, job] of [...jobs.entries()].reverse()) {
        kinds.add(job.kind)
        const outcome = await performJob(
          Promise.resolve(node.registry),
          structuredClone(job),
          () => undefined,
        )
        await listener.onResult(index, resultOf(structuredClone(outcome)))
      }
    },
  }
  expectSameErrors(await errorsOf(head, { executor }), 1e-8)
  expect([...kinds]).toEqual(['simulate', 'basis'])
  // The seven runs and one for the evidence remain, and no summary.
  expect(readdirSync(head.folder)).toHaveLength(8)
})

it('writes a large run as it goes, caches it, and runs it again if it is damaged', async () => {
  const time = { use: 'forward-euler', step: 1e-6, end: 110e-6 }
  const input = { model: { use: 'burgers', cells: 20_000 }, time }
  const runOf = async ({ registry }, cached) => {
    const cache = cached && diskCache(registry, cached)
    return (await sourceOf(registry, await resolveCase(registry, input), { cache }).caseRuns(true))
      .train[0]
  }
  const whole = await runOf(setUp())
  const isSame = (run) =>
    readMatrix(run.states).data.every((value, k) => value === whole.states.data[k])
  const small = setUp(2 ** 20)
  const stored = await runOf(small, small.folder)
  expect([isInMemory(stored.states), stored.states.cols, isSame(stored)]).toEqual([
    false,
    111,
    true,
  ])
  expect(stored.outputs).toEqual(whole.outputs)
  expect(() => loadRuns(small.registry.services, 'This', [stored])).toThrow(
    /This needs its snapshots in memory: about 17 MB, and 1 MB/,
  )

  const large = setUp(2 ** 30)
  const loaded = await runOf(large, small.folder)
  expect([isInMemory(loaded.states), isSame(loaded)]).toEqual([true, true])
  expect(large.notes).toEqual(['1 of 1 full-model runs come from the cache.'])

  truncateSync(stored.states.address.location, 10_000_000)
  const again = setUp(2 ** 20)
  expect(isSame(await runOf(again, small.folder))).toBe(true)
  expect(again.notes.join()).not.toContain('cache')
})
