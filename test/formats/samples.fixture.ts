// The kinds of model that are kept as files. Each is a tiny case's id, the parts of its reduced
// model, and any keys in place of the case's own.
const galerkin = { projection: 'galerkin' }
const lspg = { projection: 'lspg' }
const tensor = { projection: 'tensor-galerkin' }
const spaceTime = { projection: 'space-time-lspg' }
const uncentred = { basis: { center: 'none' } }
const perField = { basis: { perField: true } }
const damped = { use: 'eddy-viscosity', damping: 0.1 }

const points = [{}, { k1: 0.3, k4: 3 }, { k1: 4, k4: 0.5 }, { k1: 3, k4: 2 }, { k1: 0.5, k4: 0.4 }]
const steady = { time: 'steady', parameters: { train: points }, basis: { use: 'pod', modes: 2 } }
const romes = (options) => ({ use: 'romes', runs: 10, ...options })

const INTEGRATORS = [
  ...['forward-euler', 'crank-nicolson', 'ab2', 'am2', 'bdf2', 'midpoint', 'heun', 'ssp-rk3'],
  ...['sdirk2', 'sdirk3', 'radau3', 'gauss4', 'dormand-prince', 'forecasting', 'extrapolation'],
  { use: 'runge-kutta', a: [[0], [2 / 3]], b: [0.25, 0.75] },
  { use: 'parareal', intervals: 3, memory: 2 },
]
const INTERPOLATORS = [
  'inverse-distance',
  'linear',
  'cubic',
  'nearest',
  'gaussian',
  'polyharmonic',
  'gaussian-process',
]

const each = (list, sample) => Object.fromEntries(list.map(sample))

export const SAMPLES = {
  'burgers-galerkin': ['burgers', galerkin],
  'burgers-lspg': ['burgers', lspg],
  'burgers-lspg-stages': ['burgers', { ...lspg, time: 'radau3' }],
  ...each(['collocation', 'deim', 'gnat', 'sns', 'ecsw'], (hyperreduction) => [
    `burgers-lspg-${hyperreduction}`,
    ['burgers', { ...lspg, hyperreduction }],
  ]),
  ...each(['gnat', 'sns', 'collocation'], (id) => [
    `burgers-space-time-${id}`,
    ['burgers', { ...spaceTime, hyperreduction: `space-time-${id}` }],
  ]),
  'burgers-space-time-lspg': ['burgers', spaceTime],
  'burgers-space-time-galerkin': ['burgers', { projection: 'space-time-galerkin' }],
  'burgers-h-refinement': ['burgers', { projection: { use: 'h-refinement', tolerance: 1e-3 } }],
  'burgers-romes': ['burgers', { ...lspg, estimator: romes() }],
  'burgers-residual-bound': ['burgers', { ...lspg, estimator: 'residual-bound' }],
  'burgers-spin-up': ['burgers', lspg, { spinUp: { duration: 0.12 } }],
  'burgers-windows': ['burgers', { ...galerkin, hyperreduction: 'deim', windows: 2 }],
  'burgers-rounded': ['burgers', { ...galerkin, hyperreduction: 'deim', significantBits: 12 }],
  'burgers-dmd': ['burgers', { surrogate: 'dmd' }],
  'burgers-operator-inference': ['burgers', { surrogate: 'operator-inference', time: 'rk4' }],
  ...each(INTEGRATORS, (time) => [
    `burgers-${time.use ?? time}`,
    ['burgers', { ...galerkin, time }],
  ]),
  'burgers-2d-apg': ['burgers-2d', { projection: 'apg', hyperreduction: 'deim' }],
  'conservation-law-ecsw': ['conservation-law', { ...galerkin, hyperreduction: 'ecsw' }],
  'viscous-law-best-points': [
    'viscous-law',
    { ...galerkin, stabilization: ['entropy-variables'], hyperreduction: 'best-points' },
  ],
  'thermal-block-bound': ['thermal-block', { ...tensor, estimator: 'reduced-basis-bound' }, steady],
  'thermal-block-guess': [
    'thermal-block',
    { projection: { use: 'lspg', guess: 'linear' } },
    steady,
  ],
  'thermal-block-romes': [
    'thermal-block',
    {
      ...tensor,
      estimator: romes({ indicator: 'energy-bound', outputs: { compliance: 'dual-weighted' } }),
    },
    steady,
  ],
  'thermal-block-relevance-vectors': [
    'thermal-block',
    { ...tensor, estimator: romes({ regressor: 'relevance-vectors' }) },
    steady,
  ],
  ...each(INTERPOLATORS, (interpolator) => [
    `thermal-block-${interpolator}`,
    ['thermal-block', { surrogate: { use: 'interpolation', interpolator } }, steady],
  ]),
  'thermal-block-log-scales': [
    'thermal-block',
    { surrogate: { use: 'interpolation', interpolator: { use: 'polyharmonic', scales: 'log' } } },
    steady,
  ],
  ...each(['supg', 'vms', 'filtered-initial-condition'], (id) => [
    `transport-${id}`,
    ['convection-diffusion-reaction', { ...tensor, stabilization: [id] }],
  ]),
  'euler-mp-lsvt': ['euler', { ...lspg, stabilization: ['mp-lsvt'], hyperreduction: 'gnat' }],
  'euler-moving-start': ['euler', { ...galerkin, basis: { center: 'initial', perField: true } }],
  'nozzle-clip': ['nozzle', { ...lspg, stabilization: ['clip'] }],
  'bump-direct': ['bump', { projection: 'direct', stabilization: ['lqr'] }],
  'bump-subspace': ['bump', { projection: 'subspace' }],
  'bump-linearized-galerkin': [
    'bump',
    {
      projection: 'linearized-galerkin',
      stabilization: [{ use: 'artificial-viscosity', viscosity: 1e-4 }],
    },
  ],
  'wave-continuous-galerkin': ['wave', { projection: 'continuous-galerkin' }],
  'linearized-euler-symmetry': ['linearized-euler', { ...tensor, stabilization: ['symmetry'] }],
  'linearized-shallow-water': ['linearized-shallow-water', tensor],
  'linearized-navier-stokes': ['linearized-navier-stokes', tensor],
  'matrices-tensor-galerkin': ['matrices', tensor],
  'external-deim': ['external', { ...galerkin, hyperreduction: 'deim' }],
  'incompressible-saddle-point': ['incompressible-navier-stokes', tensor],
  'incompressible-streamline-derivative': [
    'incompressible-navier-stokes',
    { ...tensor, stabilization: ['streamline-derivative'], time: 'pressure-correction' },
  ],
  'compressible-conservative': [
    'compressible-navier-stokes',
    { projection: { use: 'lspg', conservative: true } },
  ],
  'wedge-lspg': ['wedge', lspg],
  'airfoil-stiefel': ['airfoil', { ...tensor, stabilization: [{ use: 'stiefel', horizon: 1 }] }],
  'open-cavity-eddy-viscosity': ['open-cavity', { ...tensor, stabilization: [damped] }],
  'wake-efficient-apg': ['cartesian-wake', { projection: 'efficient-apg', time: 'rk4' }],
  'wake-stiefel-basis': [
    'cartesian-wake',
    {
      ...tensor,
      time: 'rk4',
      basis: { use: 'stiefel-basis', from: { use: 'pod', modes: 4, center: 'mean' }, horizon: 1 },
    },
  ],
  'entropy-navier-stokes': [
    'entropy-navier-stokes',
    { ...galerkin, stabilization: ['entropy-variables'] },
  ],
  'flame-mp-lsvt': ['flame', { ...lspg, stabilization: ['mp-lsvt'] }],
  'two-field-segregated': ['two-field', { projection: 'segregated', ...perField }],
  'fluidized-bed-segregated': ['fluidized-bed', { projection: 'segregated', ...perField }],
  'truss-lagrangian': ['truss', { projection: 'lagrangian', ...uncentred }],
  'truss-galerkin': [
    'truss',
    { projection: 'second-order-galerkin', time: 'newmark', ...uncentred },
  ],
  ...each(['collocation', 'gappy'], (id) => [
    `truss-${id}`,
    ['truss', { projection: { use: `second-order-${id}`, samples: 21 }, ...uncentred }],
  ]),
  'beam-lyapunov': ['beam', { ...galerkin, stabilization: ['lyapunov'] }],
  'beam-balanced-truncation': ['beam', { projection: 'balanced-truncation' }],
  'snapshots-interpolation': ['snapshots', { surrogate: 'interpolation' }],
}

const DROP = {
  model: {
    use: 'conservation-law',
    domain: [
      [0, 1],
      [0, 1],
    ],
    cells: [4, 3],
    fields: ['a', 'b'],
    diffusion: [0.1, 0.2],
    boundary: 'periodic',
    initial: ['sin(2*pi*x)', 'cos(2*pi*y)'],
  },
  time: { use: 'rk4', step: 0.02, end: 0.2 },
}

/** A unit square of four triangles about its centre, in Gmsh's format 2.2. */
const MESH = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 0.5 0.5 0
$EndNodes
$Elements
4
1 2 0 1 2 5
2 2 0 2 3 5
3 2 0 3 4 5
4 2 0 4 1 5
$EndElements
`

/** Models that hold the content of a user's files. Each leaves `out/model.rom` in a sandbox. */
export const COMMAND_SAMPLES = {
  'fit-table': (box) => {
    const rows = [1, 2, 3, 4].map((height) => [0, 1, 2, 3, 4].map((x) => Math.sin(height + x)))
    box.write('runs.csv', rows.join('\n'))
    box.write('heights.csv', 'height\n1\n2\n3\n4')
    box.json(['fit', 'runs.csv', '--params', 'heights.csv', '--out', 'out'])
  },
  'fit-fields': (box) => {
    const times = [0, 1, 2, 3, 5, 6, 7, 8, 8.5]
    const rowsAt = (t) =>
      [0, 1, 2].map((x) => [t, x, Math.sin(x - t / 2), Math.cos(x - t / 2), x === 1 ? 'NaN' : t])
    box.write('flow.csv', ['time,x,U_x,U_y,p', ...times.flatMap(rowsAt)].join('\n'))
    box.write('forces.txt', ['time,drag', ...times.map((t) => [t, Math.sin(t / 2)])].join('\n'))
    const flags = ['--output', 'drag=forces.txt:drag', '--method', 'dmd', '--end', '10']
    box.json(['fit', 'flow.csv', ...flags, '--out', 'out'])
  },
  'fit-mesh': (box) => {
    box.json(['simulate', box.write('drop.json', JSON.stringify(DROP)), '--vtk', '--out', 'full'])
    box.json(['fit', 'full/states.pvd:a', '--method', 'dmd', '--out', 'out'])
  },
  'transport-mesh-file': (box) => {
    const mesh = { file: box.write('square.msh', MESH) }
    const study = {
      model: { use: 'convection-diffusion-reaction', mesh, degree: 2, source: 'x + t*y' },
      time: { use: 'backward-euler', step: 0.02, end: 0.2 },
      basis: { modes: 2 },
      roms: { model: tensor },
    }
    box.json(['train', box.write('case.json', JSON.stringify(study)), '--out', 'out'])
  },
}
