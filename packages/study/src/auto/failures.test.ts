import { expect, test } from 'vitest'
import { Failures } from './failures'

const candidate = (changes) => ({
  kind: 'projection',
  method: { use: 'galerkin' },
  hyperreduction: { use: 'deim' },
  basis: { use: 'pod' },
  modes: 10,
  windows: 1,
  coarseness: 0,
  ...changes,
})

test('a method that keeps diverging is dropped, but not its stabilized form or another sampling', () => {
  const failures = new Failures()
  for (const modes of [10, 12, 14]) failures.record(candidate({ modes }), 40)
  expect(failures.isNearCopy(candidate({ modes: 17 }))).toBe(true)
  expect(failures.isNearCopy(candidate({ stabilizer: 'clip' }))).toBe(false)
  expect(failures.isNearCopy(candidate({ hyperreduction: { use: 'ecsw' } }))).toBe(false)
})

test('one that has finished once is tried further', () => {
  const failures = new Failures()
  failures.record(candidate({ modes: 8 }))
  for (const modes of [10, 12, 14]) failures.record(candidate({ modes }), 40)
  expect(failures.isNearCopy(candidate({ modes: 17 }))).toBe(false)
})

test('a start that fails at once is not tried under every method', () => {
  const failures = new Failures()
  for (const use of ['deim', 'sns']) failures.record(candidate({ hyperreduction: { use } }), 1)
  expect(failures.isNearCopy(candidate({ method: { use: 'lspg' } }))).toBe(true)
  expect(failures.isNearCopy(candidate({ method: { use: 'lspg' }, modes: 20 }))).toBe(false)
})
