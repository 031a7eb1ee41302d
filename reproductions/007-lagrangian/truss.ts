import { MODEL, SECOND_ORDER } from '@subspan/core'
import { solve, sparseToDense } from '@subspan/linalg'
import { type Check, near } from '../checks'
import type { Lab } from '../lab'

const FREQUENCIES = [0.87091, 1.35273, 1.35273]

export async function fullModel({ registry }: Lab): Promise<Check[]> {
  const { linalg } = registry.services
  const model = await registry.create(MODEL, { use: 'truss', bays: 10 })
  const mechanics = SECOND_ORDER.require(model)
  const state = new Float64Array(model.size)
  const stiffness = sparseToDense(mechanics.tangent(state))
  const squares = linalg.eigenvalues(solve(linalg, sparseToDense(mechanics.mass()), stiffness))
  const frequencies = squares.real.sort().map(Math.sqrt)
  model.initialState(state)
  return [
    ...FREQUENCIES.map((reference, i) =>
      near(`Ten-bay truss, frequency ${i + 1}`, frequencies[i], 1e-5, { reference }),
    ),
    near('Ten-bay truss, initial tip displacement', state[mechanics.size - 11], 1e-3, {
      reference: 0.2245,
    }),
  ]
}
