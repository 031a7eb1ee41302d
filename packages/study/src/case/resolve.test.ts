import { definePlugin, PROJECTION, SAMPLING } from '@subspan/core'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { decayCase, testRegistry } from '../decay.fixture'
import { resolveCase } from './resolve'
import { parseCase } from './source'

const needy = definePlugin({
  name: 'needy',
  version: '1.0.0',
  register: (registrar) =>
    registrar.add(PROJECTION, {
      id: 'needy',
      summary: 'Samples.',
      options: z.strictObject({}),
      needs: [SAMPLING],
      create: () => ({}),
    }),
})
const { registry } = testRegistry(needy)
const resolve = (changes) => resolveCase(registry, { ...decayCase, ...changes })

describe('parameters', () => {
  test('without any, the case trains and tests on the run that the model describes', async () => {
    const { train, test } = await resolve({
      model: { use: 'decay', rate: 4 },
      parameters: undefined,
    })
    expect([train, test]).toEqual([[{ rate: 4, height: 1 }], [{ rate: 4, height: 1 }]])
  })

  test('a grid is every combination', async () => {
    const { train } = await resolve({
      parameters: { train: { grid: { rate: { from: 1.1, to: 1.3, count: 3 }, height: [5, 6] } } },
    })
    expect(train.map(({ rate, height }) => `${rate} ${height}`)).toEqual([
      '1.1 5',
      '1.1 6',
      '1.2 5',
      '1.2 6',
      '1.3 5',
      '1.3 6',
    ])
  })

  test('a Latin hypercube fills each slice once, and tests elsewhere', async () => {
    const latinHypercube = { count: 5, ranges: { rate: [0, 5], height: [10, 15] } }
    const { train, test } = await resolve({
      parameters: { train: { latinHypercube }, test: { latinHypercube } },
    })
    expect(train.map(({ rate }) => Math.floor(rate)).sort()).toEqual([0, 1, 2, 3, 4])
    expect(train.map(({ height }) => Math.floor(height)).sort()).toEqual([10, 11, 12, 13, 14])
    expect(test).not.toContainEqual(train[0])
  })
})

test("a reduced model's basis and time are laid over the case's", async () => {
  const { roms } = await resolve({
    time: { use: 'bdf2', step: 0.01, end: 1, saveEvery: 10, tolerance: 1e-5 },
    basis: { use: 'pod', modes: 3, center: 'mean' },
    roms: {
      over: { projection: 'lspg', basis: { modes: 2 }, time: { step: 0.05 } },
      anew: { projection: 'lspg', basis: { use: 'pod', modes: 2 }, time: 'ab2' },
    },
  })
  expect(roms.over).toMatchObject({
    basis: { modes: 2, center: 'mean' },
    integrator: { use: 'bdf2', tolerance: 1e-5 },
    grid: { steps: 20, saveEvery: 2 },
  })
  expect(roms.anew).toMatchObject({
    basis: { center: 'none' },
    integrator: { use: 'ab2' },
    grid: { steps: 100, saveEvery: 10 },
  })
})

test.each([
  [
    { roms: { a: { projection: 'needy' } } },
    /roms\.a\.projection: .*"sampling" capability.*"decay" lacks.*burgers/,
  ],
  [
    { roms: { a: { projection: 'lspg', stabilization: ['graded'] } } },
    /stabilization\[0\]: .*"innerProduct" hook.*"lspg" cannot honour/,
  ],
  [{ roms: { '../a': { projection: 'lspg' } } }, /cannot be a file name/],
  [{ roms: { a: { projection: 'lspg', windows: 21 } } }, /windows: .*at most 20/],
  [{ roms: { a: { projection: 'lspg', time: { end: 2 } } } }, /time\.end: /],
  [{ time: { use: 'bdf2', stpe: 1, end: 1 } }, /time\.stpe: Unknown key\. Did you mean "step"/],
  [{ time: { use: 'bdf2', step: 1 } }, /time\.end: This key is required/],
  [{ time: { use: 'bdf2', step: 1e-9, end: 1 } }, /Raise "saveEvery"/],
  [{ parameters: { test: [{}, { hieght: 1 }] } }, /parameters\.test\[1\]\.hieght: .*"height"/],
])('refuses %j', async (changes, message) => {
  await expect(resolve(changes)).rejects.toThrow(message)
})

describe('overrides', () => {
  const text = 'model: decay\nroms:\n  a: &entry { projection: lspg }\n  b: *entry\n'

  test('turn an id into a part, and leave aliases apart', () => {
    expect(parseCase(text, 'a.yaml', ['model.size=4', 'roms.a.windows=2']).content).toEqual({
      model: { use: 'decay', size: 4 },
      roms: { a: { projection: 'lspg', windows: 2 }, b: { projection: 'lspg' } },
    })
  })

  test.each(['model', '=1', 'a..b=1', '__proto__.x=1'])('refuse %s', (override) => {
    expect(() => parseCase(text, 'a.yaml', [override])).toThrow('path.to.key=value')
  })
})
