// The cases of the trust benchmark: bundled examples, made smaller so that 20 more full runs are quick.

export interface TrustCase {
  readonly title: string
  readonly example: string
  readonly set: readonly string[]
  /** A reduced model of the example. Without one, `fitRom` gets the training runs as bare data. */
  readonly rom?: string
}

const hypercube = (count: number, ranges: string): string =>
  `parameters={ train: { latinHypercube: { count: ${count}, ranges: { ${ranges} } } } }`

const BURGERS = ['time.step=2e-3']
const WATER = ['model.cells=[32, 32]', 'time.step=0.02']
const REACTION = ['model.cells=[24, 24]']
const BLOCK = ['model={ use: thermal-block, blocks: [2, 2], cells: 12 }', 'basis.modes=10']
const BLOCK_ROM = 'roms={ tensor: { projection: tensor-galerkin } }'
const CONDUCTIVITIES = 'k1: [0.5, 2], k2: [0.5, 2], k3: [0.5, 2], k4: [0.5, 2]'
const PLUME = ['model.mesh.channel.across=6']
const WEDGE = ['model.cells=[20, 20]']

export const TRUST_CASES: readonly TrustCase[] = [
  { title: 'Burgers, GNAT', example: 'burgers', set: BURGERS, rom: 'gnat' },
  { title: 'Burgers, space-time SNS', example: 'burgers', set: BURGERS, rom: 'st-sns' },
  {
    title: '2D Burgers, DEIM',
    example: 'burgers-2d',
    set: [
      'model.cells=48',
      'parameters={ train: { grid: { viscosity: [0.012, 0.016, 0.02], rotation: [0.8, 1, 1.2] } } }',
      'time.step=2.5e-3',
      'time.saveEvery=10',
    ],
    rom: 'galerkin-deim',
  },
  { title: 'Sod, DEIM', example: 'sod-parametric', set: [], rom: 'deim' },
  { title: 'Shallow water, DEIM', example: 'shallow-water', set: WATER, rom: 'deim' },
  { title: 'Brusselator, Galerkin', example: 'reaction-diffusion', set: REACTION, rom: 'galerkin' },
  { title: 'Plume, tensor Galerkin', example: 'plume', set: PLUME, rom: 'tensor' },
  {
    title: 'Thermal block, tensor Galerkin',
    example: 'thermal-block',
    set: [...BLOCK, BLOCK_ROM, hypercube(16, CONDUCTIVITIES)],
    rom: 'tensor',
  },
  { title: 'Wedge, LSPG', example: 'wedge', set: WEDGE, rom: 'lspg' },
  {
    title: 'Burgers, fitted',
    example: 'burgers',
    set: [...BURGERS, hypercube(12, 'inflow: [1.1, 1.8], source: [0.02, 0.3]')],
  },
  {
    title: 'Sod, fitted',
    example: 'sod-parametric',
    set: ['parameters.train={ grid: { pressure: { from: 0.5, to: 2, count: 8 } } }'],
  },
  {
    title: 'Shallow water, fitted',
    example: 'shallow-water',
    set: [
      ...WATER,
      'parameters.train={ grid: { g: [6, 7, 8, 9, 10], coriolis: [-2.5, -2, -1.5] } }',
    ],
  },
  {
    title: 'Brusselator, fitted',
    example: 'reaction-diffusion',
    set: [...REACTION, 'parameters.train={ grid: { b: [2.4, 2.6, 2.8, 3, 3.2, 3.4] } }'],
  },
  {
    title: 'Plume, fitted',
    example: 'plume',
    set: [...PLUME, hypercube(14, 'diffusivity: [1e-3, 4e-3], speed: [0.6, 1.4]')],
  },
  {
    title: 'Thermal block, fitted',
    example: 'thermal-block',
    set: [...BLOCK, BLOCK_ROM, hypercube(40, CONDUCTIVITIES)],
  },
  { title: 'Wedge, fitted', example: 'wedge', set: WEDGE },
]
