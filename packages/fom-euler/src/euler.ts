import {
  InputError,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Provider,
  withinKey,
} from '@subspan/core'
import {
  atCellCentres,
  boundaryOption,
  cellCentre,
  FINITE_VOLUME_CAPABILITIES,
  finiteVolumeModel,
  fromFormula,
  type GasDynamics,
  type Grid,
  gasDynamics,
  gridOptions,
  type Problem,
  readBoundaries,
  readGrid,
  schemeOptions,
} from '@subspan/discretization-finite-volume'
import { formula, parametersOption, parseFormula, parseParameters } from '@subspan/expression'
import * as z from 'zod'
import {
  conditionOption,
  type Flow,
  flowOption,
  readCondition,
  readFlow,
  readSource,
  sourceOption,
} from './flow-data'
import { nearestCell, pressureProbe } from './probes'

const options = z.strictObject({
  ...gridOptions,
  parameters: parametersOption,
  gamma: formula
    .default(1.4)
    .describe('The ratio of specific heats: a number, or a formula in the parameters.'),
  flux: z
    .enum(['roe', 'hllc', 'rusanov', 'rusanov-roe'])
    .default('roe')
    .describe('The numerical flux; rusanov-roe takes its speed from the Roe averages.'),
  entropyFix: z
    .union([z.boolean(), z.number().min(0)])
    .default(false)
    .describe("Keeps Roe's wave speeds above this share of the speed of sound; true is 0.1."),
  ...schemeOptions,
  boundary: boundaryOption(['wall', 'outflow', 'periodic'], conditionOption).describe(
    'One word for all sides, or a condition for each. Formulas may use x, y, t and the parameters.',
  ),
  initial: flowOption.describe(
    'The flow at the cell centres: formulas in x, y and the parameters.',
  ),
  source: sourceOption
    .default({})
    .describe('Sources in a unit volume: formulas in x, y, t, rho, u, v, p and the parameters.'),
  probes: z
    .record(z.string(), z.array(z.number()).min(1).max(2))
    .default({})
    .describe('Outputs: by name, points at whose nearest cell the pressure is recorded.'),
})

const USUAL_ENTROPY_FIX = 0.1
const RESERVED_NAMES = ['x', 'y', 't', 'rho', 'u', 'v', 'p']

export const euler: Provider<Model, typeof options> = {
  id: 'euler',
  summary: 'The Euler equations of a perfect gas in 1D or 2D, by finite volumes.',
  citation:
    'Toro, "Riemann Solvers and Numerical Methods for Fluid Dynamics", 3rd ed., chapters 10, 11 and 16.',
  options,
  offers: [...FINITE_VOLUME_CAPABILITIES, OUTPUTS],
  async create(given) {
    const { flux, order, limiter } = given
    const entropyFix = given.entropyFix === true ? USUAL_ENTROPY_FIX : Number(given.entropyFix)
    if (entropyFix > 0 && flux !== 'roe') {
      throw new InputError(`The ${flux} flux has no entropy fix, and needs none.`, {
        path: ['entropyFix'],
        fix: 'Remove it, or use the roe flux.',
      })
    }
    const grid = await readGrid(given)
    const { dimensions } = grid
    const parameters = await parseParameters(given.parameters, RESERVED_NAMES)
    const parameterNames = Object.keys(parameters)
    const gamma = await withinKey(['gamma'], () => parseFormula(given.gamma, parameterNames))
    const gammaAt = (values: ParameterValues): number => checkGamma(fromFormula(gamma, values))
    let currentGamma = gammaAt(parameters)
    checkProbes(given.probes, dimensions)

    const gas = gasDynamics({
      dimensions,
      flux,
      entropyFix,
      gamma: ({ scope }) => fromFormula(gamma, scope),
    })
    const names = [...['x', 'y'].slice(0, dimensions), ...parameterNames]
    const vocabulary = { gas, dimensions, names }
    const initial = await withinKey(['initial'], () => readFlow(given.initial, vocabulary))
    const source = await withinKey(['source'], () => readSource(given.source, vocabulary))
    const problem: Problem = {
      grid,
      order,
      limiter,
      parameters,
      physics: { ...gas.physics, source },
      boundaries: await readBoundaries(given.boundary, dimensions, (condition) =>
        readCondition(condition, vocabulary),
      ),
      initial: initialFlow(grid, gas, initial),
      initialStateParameters: parameterNames.filter((name) =>
        [gamma, ...initial.formulas].some((formula) => formula.uses(name)),
      ),
    }
    const model = finiteVolumeModel(problem, [
      OUTPUTS.as(() =>
        Object.entries(given.probes).map(([name, point]) =>
          pressureProbe(name, grid, nearestCell(grid, point), () => currentGamma),
        ),
      ),
    ])
    return {
      ...model,
      setParameters(values) {
        currentGamma = gammaAt(values)
        model.setParameters(values)
      },
    }
  },
}

function checkGamma(gamma: unknown): number {
  if (typeof gamma === 'number' && gamma > 1) return gamma
  throw new InputError(`The ratio of specific heats is ${gamma}.`, {
    path: ['gamma'],
    fix: 'Use more than 1.',
  })
}

function checkProbes(probes: Record<string, number[]>, dimensions: number): void {
  for (const [name, { length }] of Object.entries(probes)) {
    if (length === dimensions) continue
    throw new InputError(`The point is ${length}D, and the domain is ${dimensions}D.`, {
      path: ['probes', name],
    })
  }
}

/** The conserved state at the cell centres; an impossible one is the user's fault. */
function initialFlow(grid: Grid, gas: GasDynamics, flow: Flow): Problem['initial'] {
  const conserved = atCellCentres(grid, (at) => gas.conserved(flow.at(at), at))
  const signs = atCellCentres(grid, (at) => [flow.at(at).rho, flow.at(at).p])
  return (parameters) => {
    const [stateOf, signsOf] = [conserved(parameters), signs(parameters)]
    return (cell) => {
      const state = stateOf(cell)
      const { 0: rho, 1: p } = signsOf(cell)
      if (rho > 0 && p > 0 && Number.isFinite(state[state.length - 1])) return state
      const place = cellCentre(grid, cell).slice(0, grid.dimensions)
      throw new InputError(
        `The initial flow at (${place.map((x) => Number(x.toPrecision(6))).join(', ')}) is impossible: rho = ${rho}, p = ${p}.`,
        { fix: 'Give a positive density and pressure, and a finite velocity, in every cell.' },
      )
    }
  }
}
