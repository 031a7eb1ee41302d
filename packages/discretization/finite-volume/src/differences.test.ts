import { expect, it } from 'vitest'
import { gridDerivatives } from './differences'
import { cellCentre, curvilinearGrid } from './grid'

const EXACT = {
  x: (x, y) => Math.cos(x) * Math.exp(2 * y),
  y: (x, y) => 2 * Math.sin(x) * Math.exp(2 * y),
  laplacian: (x, y) => 3 * Math.sin(x) * Math.exp(2 * y),
}

it.each(Object.keys(EXACT))('takes %s to second order on a skewed, curved grid', (derivative) => {
  const [coarse, fine] = [21, 63].map((n) => {
    const grid = curvilinearGrid([n, n], (xi, eta) => [
      xi + 0.3 * eta ** 2,
      Math.sinh(eta + xi / 4),
    ])
    const centres = Array.from({ length: n * n }, (_, cell) => cellCentre(grid, cell))
    const out = new Float64Array(n * n)
    const field = Float64Array.from(centres, ([x, y]) => Math.sin(x) * Math.exp(2 * y))
    gridDerivatives(grid, 1).apply(derivative, field, out)
    const middle = (n * n - 1) / 2
    return out[middle] - EXACT[derivative](...centres[middle])
  })
  expect(coarse / fine).toBeCloseTo(9, 0)
})
