// One tiny case for every model, shared by the conformance and the compatibility tests.
import { fileURLToPath } from 'node:url'
import { fromRows, sparseFromDense, sparseMatrix } from '@subspan/linalg'
import { locateProgram } from '@subspan/study/node/internal'
import { PYTHON, pythonHas } from '../python.fixture'

const STEPS = 12

/**
 * @param second - The training point beside the model's own.
 * @param rest - Further keys of `basis`; `spinUp`; `inconsistent`, if f is not all that it solves; `without`, as in the model's suite; `skip`; and `runsOf`,
 * the model whose runs stand in for those of one that cannot be simulated.
 */
function tiny(model, integrator, step, second, rest = {}) {
  return { model, time: { use: integrator, step, end: STEPS * step }, second, ...rest }
}

const line = { domain: [[0, 1]], cells: [20] }
const square = { rectangle: { cells: [4, 4] } }
const gas = {
  ...line,
  parameters: { swell: 1 },
  initial: { rho: '2 + swell*sin(2*pi*x)', u: '0.3*sin(pi*x)', p: '1 + 0.2*cos(2*pi*x)' },
}
const scaled = { basis: { scale: 'rms' } }

function waves(use, field, options = {}) {
  const model = {
    use,
    mesh: square,
    parameters: { height: 1 },
    initial: { [field]: 'height*exp(-4*((x - 0.3)^2 + y^2))' },
    boundary: { others: 'wall' },
    ...options,
  }
  return tiny(model, 'crank-nicolson', 0.04, { height: 1.2 }, { basis: { innerProduct: 'l2' } })
}

const ROD = 20

function tridiagonal(below, on, above) {
  const columnsOf = (i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < ROD)
  const content = sparseMatrix(ROD, ROD, columnsOf)
  const rows = Array.from({ length: ROD }, (_, i) => i)
  content.values.set(rows.flatMap((i) => columnsOf(i).map((j) => [below, on, above][j - i + 1])))
  return { file: 'given', content }
}

const given = (rows) => ({ file: 'given', content: fromRows(rows) })
const unit = (at) => Array.from({ length: ROD }, (_, i) => Number(i === at))

const solver = fileURLToPath(new URL('../../examples/python-solver', import.meta.url))

const CASES = [
  tiny({ use: 'burgers', cells: 20 }, 'backward-euler', 0.03, { inflow: 1.3 }),
  tiny({ use: 'burgers-2d', cells: 6, viscosity: 0.05 }, 'backward-euler', 0.02, { rotation: 1.2 }),
  tiny(
    {
      use: 'conservation-law',
      ...line,
      parameters: { speed: 1 },
      fields: ['u'],
      flux: { x: ['speed*u^2/2'] },
      waveSpeed: 'abs(speed*u)',
      boundary: 'periodic',
      initial: { u: '2 + sin(2*pi*x)' },
    },
    'backward-euler',
    0.01,
    { speed: 1.1 },
  ),
  tiny(
    {
      use: 'viscous-law',
      ...line,
      parameters: { nu: 0.05 },
      viscosity: 'nu',
      initial: 'sin(pi*x) + sin(2*pi*x)/2',
    },
    'backward-euler',
    0.02,
    { nu: 0.06 },
  ),
  tiny({ use: 'thermal-block', blocks: [2, 2], cells: 3 }, 'backward-euler', 0.03, { k1: 2 }),
  tiny(
    {
      use: 'convection-diffusion-reaction',
      mesh: { rectangle: { cells: [6, 6] } },
      parameters: { nu: 0.05 },
      diffusion: 'nu',
      velocity: [1, 0.5],
      initial: 'sin(pi*x)*sin(pi*y)',
      source: 'cos(3*t + 5*x*y*t)',
    },
    'backward-euler',
    0.03,
    { nu: 0.06 },
    { basis: { innerProduct: 'l2' } },
  ),
  tiny({ use: 'euler', ...gas, boundary: 'periodic' }, 'backward-euler', 0.01, { swell: 0.9 }),
  tiny({ use: 'nozzle', cells: 16 }, 'backward-euler', 2e-5, { exitPressure: 1.7 }, scaled),
  tiny({ use: 'bump', cells: [12, 6] }, 'backward-euler', 0.3, { amplitude: 0.05 }),
  waves('wave', 'ut', { base: { speed: 1.5 } }),
  waves('linearized-shallow-water', 'h', { gravity: 2 }),
  waves('linearized-euler', 'p', { base: { rho: 1, p: 1 } }),
  waves('linearized-navier-stokes', 'rho'),
  tiny(
    {
      use: 'matrices',
      parameters: { nu: 10 },
      A: [{ file: tridiagonal(1.5, -2, 0.5), times: 'nu' }],
      M: tridiagonal(1 / 6, 4 / 6, 1 / 6),
      B: given(unit(0).map((value) => [value])),
      inputs: ['sin(5*t)'],
      C: { file: 'given', content: sparseFromDense(fromRows([unit(4)])) },
    },
    'backward-euler',
    0.05,
    { nu: 12 },
  ),
  tiny(
    {
      use: 'external',
      command: locateProgram({ run: [PYTHON, 'solver.py', '20'] }, solver),
      parameters: { inflow: 1.35, source: 0.02 },
    },
    'backward-euler',
    0.03,
    { inflow: 1.3 },
    { skip: !pythonHas() },
  ),
  tiny(
    {
      use: 'incompressible-navier-stokes',
      mesh: { rectangle: { cells: [3, 3] } },
      viscosity: 0.02,
      boundary: { others: 'wall' },
      initial: ['sin(pi*x)^2*sin(2*pi*y)', '-sin(2*pi*x)*sin(pi*y)^2'],
      source: ['10*y^2', 0],
      forces: { on: 'bottom' },
    },
    'saddle-point',
    0.03,
    { viscosity: 0.025 },
    { basis: { innerProduct: 'l2' } },
  ),
  tiny(
    { use: 'compressible-navier-stokes', ...gas, boundary: 'periodic', viscosity: 0.01 },
    'backward-euler',
    0.01,
    { swell: 0.9 },
  ),
  tiny({ use: 'wedge', cells: [6, 6] }, 'backward-euler', 2e-8, { mach: 6.9 }, scaled),
  tiny({ use: 'airfoil', nodes: [16, 17] }, 'rk4', 0.01, { reynolds: 220 }),
  tiny({ use: 'open-cavity', nodes: [16, 16] }, 'rk4', 0.01, { reynolds: 1400 }),
  tiny(
    { use: 'cartesian-wake', cells: [32, 8] },
    'staggered-projection',
    0.05,
    { viscosity: 0.012 },
    // Its own initial state is not solenoidal, and its f leaves out the pressure.
    { spinUp: { duration: 0.5 }, inconsistent: true },
  ),
  tiny({ use: 'entropy-navier-stokes', ...gas, viscosity: 0.01 }, 'backward-euler', 0.01, {
    swell: 0.9,
  }),
  tiny({ use: 'flame', cells: 16 }, 'backward-euler', 2e-7, { forcing: 0.012 }, scaled),
  tiny({ use: 'two-field', cells: [5, 6] }, 'segregated', 0.02, { jet: 14 }),
  tiny({ use: 'fluidized-bed', cells: [5, 8], jetStart: 0 }, 'segregated', 0.002, { jet: 14 }),
  tiny({ use: 'truss', bays: 2, load: 1 }, 'implicit-midpoint', 0.025, { length: 210 }),
  tiny({ use: 'beam', elements: 4, pulses: [0] }, 'backward-euler', 1e-4, { force: 1.2 }, scaled),
  tiny(
    {
      use: 'snapshots',
      layout: { file: 'given', content: { name: 'w', first: new Float64Array(20).fill(1) } },
      parameters: { inflow: 1.35, source: 0.0229 },
    },
    'rk4',
    0.03,
    { inflow: 1.3 },
    {
      runsOf: 'burgers',
      without: ['geometry', 'gridded-field', 'inner-products', 'missing-entries', 'outputs'],
    },
  ),
]

export const TINY_CASES = Object.fromEntries(CASES.map((entry) => [entry.model.use, entry]))
