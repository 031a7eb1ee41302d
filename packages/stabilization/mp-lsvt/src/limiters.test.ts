import { interleavedFields } from '@subspan/core'
import { describe, expect, it } from 'vitest'
import { flameLimiter } from './limiters'

/** The states of these cells after the limiter. */
function limited(names: string[], limits, cells: number[][]): number[] {
  const model = { fields: interleavedFields(names, cells.length) }
  const state = Float64Array.from(cells.flat())
  const changed = flameLimiter(limits, model)(state)
  expect(changed).toBe(cells.flat().some((value, i) => value !== state[i]))
  return [...state]
}

const burning = { above: 2000, margin: 0.125 }

describe('the limiters', () => {
  it('clamp the temperature, then cap a premixed reactant where it is high', () => {
    const limits = {
      temperature: [270, 2750],
      species: { use: 'premixed', reactant: 'Y', ...burning },
    }
    expect(
      limited(['T', 'Y'], limits, [
        [100, 1],
        [3000, 0.5],
        [1500, 0.5],
      ]),
    ).toEqual([270, 1, 2750, 0.125, 1500, 0.5])
    expect(limited(['T', 'Y'], limits, [[2500, 0.1]])).toEqual([2500, 0.1])
  })

  it('cap the oxidizer where the gas is rich, the fuel where lean, and both between', () => {
    const species = { use: 'non-premixed', fuel: 'F', oxidizer: 'O', ratio: 2, ...burning }
    const cells = [
      [2500, 0.5, 0.25],
      [2500, 0.25, 0.75],
      [2500, 0.25, 0.5],
    ]
    expect(limited(['T', 'F', 'O'], { species }, cells)).toEqual([
      2500, 0.5, 0.125, 2500, 0.125, 0.75, 2500, 0.125, 0.125,
    ])
  })

  it('hold the progress variable and, if it is not premixed, the mixture fraction', () => {
    const species = { use: 'flamelet', progress: 'C', burnt: 0.75, mixture: 'Z', ...burning }
    const cells = [[2500, 0, 1]]
    expect(limited(['T', 'C', 'Z'], { species }, cells)).toEqual([2500, 0.625, 1])
    const both = { species: { ...species, stoichiometric: 0.25 } }
    expect(limited(['T', 'C', 'Z'], both, cells)).toEqual([2500, 0.625, 0.375])
  })

  it('find their variables on a stencil', () => {
    const model = { fields: interleavedFields(['p', 'T'], 9) }
    const state = Float64Array.of(5, 5, 1, 1)
    flameLimiter({ temperature: [2, 3] }, model, Int32Array.of(4, 5, 12, 13))(state)
    expect([...state]).toEqual([5, 3, 1, 2])
  })
})
