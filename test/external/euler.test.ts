import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { dataFile, describeWithData } from './data.fixture'

const SOD = `
model:
  use: euler
  domain: [[-0.5, 0.5]]
  cells: [100]
  flux: rusanov-roe
  boundary: outflow
  initial: { rho: "x <= 0 ? 1 : 0.125", u: 0, p: "x <= 0 ? 1 : 0.1" }`

const RIEMANN = `
model:
  use: euler
  domain: [[0, 1], [0, 1]]
  cells: [20, 20]
  flux: rusanov-roe
  boundary: outflow
  parameters: { r: 0.5321745374726118, w: 1.2062381758049308, q: 0.2999082643462423 }
  initial:
    rho: "x > 0.8 and y > 0.8 ? 1.5 : x > 0.8 or y > 0.8 ? r : 0.1379321110646287"
    u: "x > 0.8 ? 0 : w"
    v: "y > 0.8 ? 0 : w"
    p: "x > 0.8 and y > 0.8 ? 1.5 : x > 0.8 or y > 0.8 ? q : 0.029"
time: { use: ssp-rk3, step: 0.01, end: 0.6 }`

function finalState(text) {
  const { write, json, readNpy } = sandbox()
  json(['simulate', write('case.yaml', text), '--out', 'out', '--no-report'])
  const { shape, data } = readNpy('out/states.npy')
  return data.slice(-shape[1])
}

function largestDifference(values, ...file) {
  const gold = readFileSync(dataFile('pressio-demoapps', ...file), 'utf8')
    .trim()
    .split(/\s+/)
  expect(values).toHaveLength(gold.length)
  return Math.max(...gold.map((value, i) => Math.abs(value - values[i])))
}

describeWithData('the Euler solutions of pressio-demoapps', () => {
  it.each([
    ['1d_euler_sod_explicit', 'rk4', 1e-11],
    ['1d_euler_sod_implicit', 'backward-euler', 1e-8],
  ])('matches %s', (folder, integrator, tolerance) => {
    const state = finalState(`${SOD}\ntime: { use: ${integrator}, step: 1e-3, end: 0.1 }`)
    expect(largestDifference(state, folder, 'gold.txt')).toBeLessThan(tolerance)
  })

  it('matches 2d_euler_riemann_explicit', () => {
    const state = finalState(RIEMANN)
    const cells = Array.from({ length: 400 }, (_, i) => state.subarray(4 * i, 4 * i + 4))
    const density = cells.map(([rho]) => rho)
    const pressure = cells.map(([rho, mx, my, E]) => 0.4 * (E - (mx * mx + my * my) / (2 * rho)))
    const folder = '2d_euler_riemann_explicit'
    expect(largestDifference(density, folder, 'rho_gold.txt')).toBeLessThan(1e-11)
    expect(largestDifference(pressure, folder, 'p_gold.txt')).toBeLessThan(1e-11)
  })
})
