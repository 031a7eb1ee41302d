import { JACOBIAN, STABLE_STEP } from '@subspan/core'
import { addScaled, distance, sparseSolver, wasmBackend } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { GRIDS, initialState, rateOf } from './flows.fixture'
import { atCellCentres, finiteVolumeModel, gasDynamics, prescribed, scalar, vector } from './index'

const rootMeanSquare = (a, b) => distance(a, b) / Math.sqrt(a.length)

/** A density wave that the flow carries for a while, by Heun's method. */
function advectionError(grid, scheme) {
  const { dimensions } = grid
  const gas = gasDynamics({ dimensions, gamma: () => 1.4, flux: scheme.flux })
  const V = [0.7, 0.3].slice(0, dimensions)
  const exactAt = (time) =>
    atCellCentres(grid, (at) => {
      const scope = { ...at.scope, time, speed: V[0] + (V[1] ?? 0) }
      return gas.conserved(
        { rho: scalar('1 + sin(2*pi*(x + y - speed*time))/5', scope), V, p: 1 },
        at,
      )
    })
  const problem = { ...scheme, grid, physics: gas.physics, boundaries: V.map(() => 'periodic') }
  const model = finiteVolumeModel({ ...problem, initial: exactAt(0) })
  const state = initialState(model)
  const end = 0.1
  const steps = Math.ceil(end / (0.5 * STABLE_STEP.require(model).at(0, state)))
  for (let step = 0; step < steps; step++) {
    const [predicted, first] = [state.slice(), rateOf(model, state)]
    addScaled(predicted, end / steps, first)
    addScaled(state, end / steps / 2, first)
    addScaled(state, end / steps / 2, rateOf(model, predicted))
  }
  return rootMeanSquare(
    state,
    initialState(finiteVolumeModel({ ...problem, initial: exactAt(end) })),
  )
}

it.each([
  ['line', 100, 'roe', 1, 'none', 0.95],
  ['curved', 32, 'hllc', 1, 'none', 0.9],
  ['line', 100, 'rusanov', 2, 'none', 1.95],
  ['stretchedLine', 100, 'hllc', 2, 'none', 1.95],
  ['curved', 24, 'roe', 2, 'none', 1.9],
  // A limiter flattens the extrema, which costs some of the order in this norm.
  ['line', 100, 'roe', 2, 'van-albada', 1.6],
  ['line', 100, 'roe', 2, 'van-leer', 1.6],
  ['line', 100, 'roe', 2, 'mc', 1.6],
  ['line', 100, 'roe', 2, 'minmod', 1.5],
])('converges on a %s grid of %i: %s, order %i, %s', (shape, n, flux, order, limiter, least) => {
  const [coarse, fine] = [n, 2 * n].map((cells) =>
    advectionError(GRIDS[shape](cells), { flux, order, limiter }),
  )
  expect(Math.log2(coarse / fine)).toBeGreaterThan(least)
  expect(Math.log2(coarse / fine)).toBeLessThan(order + 0.2)
})

/** Steady convection and diffusion, with the source that makes exp(x) cos(2 y) its solution. */
function diffusionError(grid) {
  const exact = ({ scope }) => vector('exp(x) * cos(2*y)', scope)
  const ends = [prescribed(exact), prescribed(exact)]
  const model = finiteVolumeModel({
    grid,
    order: 2,
    limiter: 'none',
    physics: {
      fields: ['w'],
      flux: ([wL], [wR], { normal: [a] }) => vector('a * (a > 0 ? wL : wR)', { a, wL, wR }),
      waveSpeed: () => 1,
      viscosity: {
        variables: (state) => state,
        flux: (_, [g], { normal }) => vector('-dot(g, normal) / 2', { g, normal }),
        diffusivity: () => 0.5,
      },
      source: (_, cell) =>
        vector('(1 - (1 - yy)/2) * w', { w: exact(cell), yy: grid.dimensions === 2 ? 4 : 0 }),
    },
    boundaries: [ends, ends].slice(0, grid.dimensions),
    initial: atCellCentres(grid, exact),
  })
  // The problem is linear, so one Newton step from the exact solution is the error.
  const state = initialState(model)
  const jacobian = JACOBIAN.require(model).at(0, state)
  const solver = sparseSolver(wasmBackend, jacobian)
  const error = rateOf(model, state)
  solver.factor(jacobian.values)
  solver.solve(error)
  return rootMeanSquare(error, new Float64Array(error.length))
}

it.each(['stretchedLine', 'stretched', 'curved'])(
  'is of second order with viscosity and prescribed boundaries on a %s grid',
  (shape) => {
    const [coarse, fine] = [16, 32].map((cells) => diffusionError(GRIDS[shape](cells)))
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.85)
  },
)
