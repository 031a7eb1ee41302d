import { expect } from 'vitest'

export const COARSE = ['--set', 'model.parameters.cells=4']

/** What `auto --accuracy 2%` must reach on the obstacle. */
export function expectMet({ search, runs }) {
  expect(search.met).toBe(true)
  expect(search.runs + runs.length).toBeLessThanOrEqual(20)
  expect(runs).toHaveLength(3)
  for (const { error } of runs) {
    expect(Math.max(error.variation.U, error.variation.p)).toBeLessThan(0.02)
    expect(error.outputs.drag).toBeLessThan(0.01)
  }
}
