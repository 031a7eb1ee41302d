import {
  COMPUTED_START,
  FLUX_FORM,
  InputError,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Provider,
  SCALAR_INPUT,
  STABLE_STEP,
} from '@subspan/core'
import {
  atCellCentres,
  axisCount,
  type CellState,
  cellCentre,
  curvilinearGrid,
  type FiniteVolumeProblem,
  farField,
  finiteVolumeModel,
  GAS_CAPABILITIES,
  type GasDynamics,
  type GridPoint,
  gasDynamics,
  gridLimit,
  nearestCell,
  pressureProbe,
  type StructuredGrid,
  scalar,
} from '@subspan/discretization-finite-volume'
import { norm } from '@subspan/linalg'
import * as z from 'zod'
import { eulerFluxForm } from './flux-form'

const options = z.strictObject({
  cells: z
    .tuple([axisCount(3), axisCount(2)])
    .check(gridLimit())
    .default([61, 36])
    .describe('Cells along the wall and away from it.'),
  amplitude: z
    .number()
    .default(0.07)
    .describe('Parameter: that of g = amplitude sin(frequency t).'),
  frequency: z.number().default(0.2145).describe('Parameter: the angular frequency of g.'),
})

const GAMMA = 1.4
const MACH = 0.75
const HALF_WIDTH = 23.668
const HEIGHT = 24.6
const BUMP_HEIGHT = 0.001
/** The distances from the bump within which the cells stay small. */
const FINE_WIDTH = 0.8
const FINE_HEIGHT = 1.5

const SPOT_HEIGHT = 2.5
const SPOT_WIDTH = 0.25

const COURANT_NUMBER = 0.9
/** Of the norm of the rate. */
const STEADY_TOLERANCE = 1e-11
const MAX_SWEEPS = 200_000

function bumpGrid(cells: readonly number[]): StructuredGrid {
  const stretch = (s: number, fine: number, end: number): number =>
    fine * Math.sinh(s * Math.asinh(end / fine))
  return curvilinearGrid(cells, (xi, eta) => {
    const x = stretch(2 * xi - 1, FINE_WIDTH, HALF_WIDTH)
    const wall = BUMP_HEIGHT * Math.max(0, 1 - 4 * x * x)
    return [x, wall + stretch(eta, FINE_HEIGHT, HEIGHT) * (1 - wall / HEIGHT)]
  })
}

/** The shape of the disturbance in gamma. */
function spotAt([x, y]: readonly number[]): number {
  return Math.exp(-(x ** 2 + (y - SPOT_HEIGHT) ** 2) / (2 * SPOT_WIDTH ** 2))
}

/** A gas whose gamma is disturbed by `signal`: eqs. (31) and (49). */
function disturbedGas(signal: string): GasDynamics {
  return gasDynamics({
    dimensions: 2,
    flux: 'roe',
    gamma: ({ scope }) =>
      scalar(`GAMMA + ${signal} * exp(-(x^2 + (y - ${SPOT_HEIGHT})^2) / (2 * ${SPOT_WIDTH}^2))`, {
        ...scope,
        GAMMA,
      }),
  })
}

/** The flow from the free stream. */
function bumpProblem(
  grid: StructuredGrid,
  gas: GasDynamics,
  parameters: ParameterValues,
): FiniteVolumeProblem {
  const freeStream = (at: GridPoint): CellState =>
    gas.conserved({ rho: 1, V: [1, 0], p: 1 / (GAMMA * MACH ** 2) }, at)
  const far = farField(freeStream)
  return {
    grid,
    parameters,
    physics: gas.physics,
    boundaries: [
      [far, far],
      [gas.slipWall, far],
    ],
    initial: atCellCentres(grid, freeStream),
  }
}

/** Forward Euler with each cell's own step. */
function marchToSteadyState(model: Model): Float64Array {
  const [state, rate, steps] = [0, 1, 2].map(() => new Float64Array(model.size))
  model.initialState(state)
  // The bump is too low to change the steps.
  STABLE_STEP.require(model).local?.(0, state, steps)
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    model.rate(0, state, rate)
    if (norm(rate) < STEADY_TOLERANCE) return state
    for (let i = 0; i < state.length; i++) state[i] += COURANT_NUMBER * steps[i] * rate[i]
  }
  throw new InputError('The flow over the bump did not settle on this grid.', { path: ['cells'] })
}

export const bump: Provider<Model, typeof options> = {
  id: 'bump',
  summary: 'Mach 0.75 flow over a low bump, disturbed by a spot in which gamma oscillates.',
  citation:
    'Lucia and Beran, "Projection methods for reduced order models of compressible flows", eqs. (31) and (49).',
  options,
  offers: [...GAS_CAPABILITIES, SCALAR_INPUT, FLUX_FORM, COMPUTED_START],
  create({ cells, ...parameters }) {
    const grid = bumpGrid(cells)
    const withInput = finiteVolumeModel(bumpProblem(grid, disturbedGas('g'), { g: 0 }))
    let base: Float64Array | undefined

    function baseState(): Float64Array {
      if (base) return base
      withInput.setParameters({ g: 0 })
      base = marchToSteadyState(withInput)
      return base
    }

    const gas = disturbedGas('amplitude * sin(frequency * t)')
    const problem: FiniteVolumeProblem = {
      ...bumpProblem(grid, gas, parameters),
      initial: () => (cell) => baseState().subarray(4 * cell, 4 * (cell + 1)),
      initialStateParameters: [],
    }
    const wallRow: StructuredGrid = { ...grid, cells: [cells[0], 1] }
    // The spot is too far from the wall to change gamma there.
    const probe = (name: string, x: number) =>
      pressureProbe(name, grid, nearestCell(wallRow, [x, 0]), GAMMA)
    return finiteVolumeModel(problem, [
      gas.clipping,
      OUTPUTS.as(() => [probe('midChordPressure', 0), probe('threeQuarterChordPressure', 0.25)]),
      SCALAR_INPUT.as({
        baseState: () => baseState().slice(),
        signal: ({ amplitude, frequency }, time) => amplitude * Math.sin(frequency * time),
        rate(state, g, out) {
          withInput.setParameters({ g })
          withInput.rate(0, state, out)
        },
      }),
      FLUX_FORM.as(eulerFluxForm((cell, g) => GAMMA + g * spotAt(cellCentre(grid, cell)))),
      COMPUTED_START.as({
        restore(state) {
          base = state
        },
      }),
    ])
  },
}
