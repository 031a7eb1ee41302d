import { expect, it } from 'vitest'
import { decodeLzf } from '../bytes/lzf'
import { countRefusals, mutate } from '../mutations.fixture'
import { stepNames } from './step-names'

it('unpacks LZF, and refuses it when damaged', async () => {
  // Three literals, then 3 and 7 + 2 + 2 bytes from three back.
  const stream = Buffer.from([2, 97, 98, 99, 0x20, 2, 0xe0, 2, 2])
  const out = new Uint8Array(20)
  expect(Buffer.from(decodeLzf(stream, out)).toString()).toBe('abcabcabcabcabcab')
  expect(await countRefusals((random) => decodeLzf(mutate(stream, random), out))).toBeGreaterThan(0)
})

it.each([
  ['/Step#12/p', 'p', 12],
  ['/step-3/p', 'p', 3],
  ['/t=-1.5e-3/flow/p', 'flow/p', -0.0015],
  ['/time_0.5_step_7/p', 'p', 0.5],
  ['/Function/u/0_25', 'Function/u', 0.25],
  ['/CO2_010', 'CO2', 10],
  ['/pressure_4', 'pressure', 4],
  ['/block2/it5/p', 'block2/p', 5],
  ['/7', 'data', 7],
])('reads %s as a state of %s', (path, field, number) => {
  expect(stepNames(path)).toMatchObject([{ field, number }])
})
