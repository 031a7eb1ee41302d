import { expect, test, vi } from 'vitest'
import { decayCase, testRegistry } from './decay.fixture'
import { outputDerivatives } from './rom/derivatives'
import { decodeRom, encodeRom } from './rom/file'
import { predictTable } from './rom/predict-table'
import { loadRom } from './rom/reduced-model'
import { trainRom } from './train-rom'

const { roms, ...setting } = decayCase
const input = { ...setting, rom: roms.galerkin }
const { registry } = testRegistry()

test('the derivatives are those of the exact discrete solution', async () => {
  const rom = await loadRom(registry, await trainRom(registry, input))
  const { status, by } = outputDerivatives(rom, { rate: 1.5, height: 2 })
  // sum = height (a^-20 + b^-20), after 20 backward Euler steps of 0.05.
  const [a, b] = [1 + 0.05 * 1.5, 1 + 0.1 * 1.5]
  expect(status).toBe('ok')
  expect(by.height.sum.at(-1)).toBeCloseTo(a ** -20 + b ** -20, 6)
  expect(by.rate.sum.at(-1)).toBeCloseTo(-2 * (a ** -21 + 2 * b ** -21), 5)
  expect(() => outputDerivatives(rom, {}, { by: ['rat'] })).toThrow(/"rate"/)
})

test('a rounded model has so many bits, a smaller file, and is the one that is saved', async () => {
  const large = { ...input, model: { use: 'decay', size: 90 } }
  const exact = await trainRom(registry, large)
  const rounded = await trainRom(registry, { ...large, rom: { ...input.rom, significantBits: 11 } })
  const [{ basis, projection }] = rounded.windows
  for (const [i, value] of exact.windows[0].basis.modes.data.entries()) {
    const unit = 2 ** (Math.floor(Math.log2(Math.abs(value))) - 10)
    expect(basis.modes.data[i]).toBe(unit * Math.round(value / unit))
  }
  expect(projection.test).toBe(basis.modes)
  const bytes = encodeRom(rounded)
  expect(encodeRom(exact).length - bytes.length).toBeGreaterThan(3.5 * basis.modes.data.length)
  expect(decodeRom(bytes)).toEqual(rounded)
  const { outputs } = (await loadRom(registry, rounded)).predict({ rate: 1.5, height: 2 })
  expect(outputs.sum.at(-1)).toBeCloseTo(2 * (1.075 ** -20 + 1.15 ** -20), 2)
})

test('an affine start takes no full state within the training range, and any other does', async () => {
  for (const [profile, isAffine] of [
    [(height) => 1 + 2 * height, true],
    [(height) => height ** 2, false],
    [(height) => Math.max(height, 1.3), false],
  ]) {
    let calls = 0
    const counting = testRegistry().registry
    const create = async (kind, spec) => {
      const part = await counting.create(kind, spec)
      if (spec.use !== 'decay') return part
      const initialState = (out) => {
        calls++
        part.initialState(out)
        out.fill(profile(out[0]))
      }
      return { ...part, initialState }
    }
    const data = await trainRom({ ...counting, create }, input)
    const rom = await loadRom({ ...counting, create }, decodeRom(encodeRom(data)))
    for (const height of [1, 1.1, 2.7, 4]) {
      calls = 0
      expect(rom.predict({ height }).outputs.sum[0]).toBeCloseTo(2 * profile(height), 11)
      expect(calls).toBe(isAffine && height <= 3 ? 0 : 1)
    }
  }
})

test.each(['none', 'initial'])(
  'a start that no training run moved is computed again only if it moves, about the centre %s',
  async (center) => {
    const parameters = { train: [{ rate: 1 }, { rate: 2 }] }
    const data = await trainRom(registry, { ...input, parameters, basis: { modes: 3, center } })
    const rom = await loadRom(registry, data)
    const initialState = vi.spyOn(rom.model, 'initialState')
    const calls = [1, 1, 5, 5, 1, 1].map((height, i) => {
      initialState.mockClear()
      expect(rom.predict({ rate: 1 + i / 5, height }).outputs.sum[0]).toBeCloseTo(2 * height, 11)
      return initialState.mock.calls.length
    })
    // About the initial state, the projection reads it too, on the rows that it evaluates.
    const byProjection = center === 'initial' ? 1 : 0
    expect(calls.map((count) => count - byProjection)).toEqual([0, 0, 1, 1, 1, 0])
  },
)

test('each stage reports its progress from 0 to 1', async () => {
  const shares = {}
  const onProgress = (share, stage) => {
    shares[stage] = [...(shares[stage] ?? []), share]
  }
  await trainRom(registry, input, { onProgress })
  expect(Object.keys(shares)).toEqual(['Full model, 2 runs', 'Reduced model', 'Full model, 1 run'])
  for (const seen of Object.values(shares)) {
    expect(seen).toEqual(seen.toSorted((x, y) => x - y))
    expect(seen[0]).toBe(0)
    expect(seen.at(-1)).toBeCloseTo(1, 12)
  }
})

test('an abort stops a run where it is', async () => {
  const controller = new AbortController()
  let reached = 0
  const onProgress = (share) => {
    reached = share
    if (share > 0.1) controller.abort(new Error('enough'))
  }
  const { signal } = controller
  await expect(trainRom(registry, input, { signal, onProgress })).rejects.toThrow('enough')
  expect(reached).toBeLessThan(0.2)
})

test('an abort from a timer is seen', async () => {
  const controller = new AbortController()
  setTimeout(() => controller.abort(new Error('enough')))
  await expect(trainRom(registry, input, { signal: controller.signal })).rejects.toThrow('enough')
})

test('an abort from a timer stops a table between its rows', async () => {
  const controller = new AbortController()
  let reached = 0
  function update(share) {
    if (reached === 0) setTimeout(() => controller.abort(new Error('enough')))
    reached = share
    // Each row takes 10 ms.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)
  }
  const progress = { start: () => ({ update, finish: () => undefined }) }
  const watched = { ...registry, services: { ...registry.services, progress } }
  const rows = new Array(100).fill({ rate: 1.5 })
  const table = predictTable(watched, await trainRom(registry, input), rows, {
    signal: controller.signal,
  })
  await expect(table).rejects.toThrow('enough')
  expect(reached).toBeLessThan(0.2)
})

test('a fault has the path that the caller wrote', async () => {
  const error = await trainRom(registry, { ...input, rom: { projection: 'lsgp' } }).catch((e) => e)
  expect(error.details.path).toEqual(['rom', 'projection'])
})
