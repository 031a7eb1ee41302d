import { definePlugin, INDICATOR } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { refuseFiles } from './case/files'
import { resolveCase, resolveCaseIn } from './case/resolve'
import { decayCase, testRegistry } from './decay.fixture'
import { simulateCase } from './simulate-case'

const fastestFirst = definePlugin({
  name: 'indicators',
  version: '1.0.0',
  register: (registrar) =>
    registrar.add(INDICATOR, {
      id: 'rate',
      summary: 'Is larger for a faster decay.',
      options: z.strictObject({}),
      create: () => ({ train: () => null, load: () => (solution) => solution.parameters.rate }),
    }),
})
const greedy = { count: 3, indicator: 'rate' }

test('greedy training runs only the points that it chooses, after one spin-up', async () => {
  const { registry } = testRegistry(fastestFirst)
  const parameters = { train: { grid: { rate: [1, 2, 3, 4, 5] } }, greedy }
  const study = await resolveCase(registry, { ...decayCase, parameters, spinUp: { duration: 1 } })
  const starts = []
  const cache = { get: async () => undefined, set: async ({ grid }) => starts.push(grid.start) }
  const { train } = await simulateCase(registry, study, { cache })
  expect(train.map((run) => run.parameters.rate)).toEqual([1, 5, 4])
  // The first point is the test point too.
  expect(starts).toEqual([-1, 0, 0, 0])
})

function withData(registry, parameters) {
  const times = Float64Array.from({ length: 21 }, (_, j) => j / 20)
  const dataset = { points: [{}], times, states: matrix(12, 21) }
  const input = { ...decayCase, parameters, data: { snapshots: 'runs.npy', test: 0 } }
  return resolveCaseIn(registry, input, { defaultName: 'case', open: refuseFiles, dataset })
}

test('a case with data has no points for greedy training to choose', async () => {
  const { registry } = testRegistry(fastestFirst)
  await expect(withData(registry, { greedy: { ...greedy, count: 1 } })).rejects.toThrow(
    'simulates nothing',
  )
})
