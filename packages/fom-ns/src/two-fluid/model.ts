import {
  ADMISSIBILITY,
  GEOMETRY,
  InputError,
  type Model,
  OUTPUTS,
  type Output,
  type ParameterValues,
  type Provider,
  SEGREGATED,
  type SegregatedStep,
  stackedFields,
  type Violation,
  validate,
} from '@subspan/core'
import * as z from 'zod'
import { gridSize } from '../grid-size'
import { type VesselGrid, vesselGeometry, vesselGrid } from '../segregated/five-point'
import { createBed, FIELD_NAMES } from './bed'
import { GRAVITY, PACKING_LIMIT, solidsUnder } from './closures'
import { fractionCorrection, pressureCorrection } from './corrections'
import { momentumEquation } from './momentum'

const options = z.strictObject({
  cells: gridSize(1, 4).default([50, 76]).describe('Across and up the vessel of 25.4 by 76.5 cm.'),
  inflow: z
    .number()
    .nonnegative()
    .default(1)
    .describe('Parameter: the superficial gas velocity through the floor, in cm/s.'),
  jet: z
    .number()
    .nonnegative()
    .default(12.6)
    .describe('Parameter: the same in the central jet, 1.016 cm wide.'),
  jetStart: z.number().default(0.2).describe('When the jet is switched on, in s.'),
  depth: z
    .number()
    .positive()
    .max(60)
    .default(14.7)
    .describe('Of the bed at a void fraction of 0.4, in cm.'),
  particleDiameter: z.number().positive().default(0.05).describe('In cm.'),
  particleDensity: z.number().positive().default(1).describe('In g/cm^3.'),
  gasDensity: z
    .number()
    .positive()
    .default(1.186e-3)
    .describe('In g/cm^3; the default is air at 297 K and 1.01 bar.'),
  gasViscosity: z.number().positive().default(1.8e-4).describe('In g/(cm s).'),
  solidsViscosity: z.number().positive().default(1).describe('In g/(cm s).'),
})

const PACKED_SOLIDS = 0.6
/** How far the void fraction may pass 1 before a run counts as diverged. */
const SLACK = 1e-6

export const fluidizedBed: Provider<Model, typeof options> = {
  id: 'fluidized-bed',
  summary:
    'An isothermal two-fluid model of a gas-solid bed with a central jet, on a staggered grid.',
  citation:
    'Cizmas et al., "Acceleration techniques for reduced-order models based on proper orthogonal decomposition", eqs. (1)-(10) and Table 1.',
  options,
  withoutRate: true,
  offers: [SEGREGATED, ADMISSIBILITY, OUTPUTS, GEOMETRY],
  create({ cells, inflow, jet, jetStart, depth, ...materials }) {
    const grid = vesselGrid(cells)
    const fields = stackedFields(FIELD_NAMES, grid.count)
    const parameters = { inflow, jet }
    let current: ParameterValues = parameters

    function step(): SegregatedStep {
      const bed = createBed(grid, materials, fields)
      const momentum = (['gas', 'solids'] as const).flatMap((phase) =>
        bed.axes.map((faces) => momentumEquation(bed, faces, phase)),
      )
      return {
        equations: [...momentum, pressureCorrection(bed), fractionCorrection(bed)],
        begin(time, length, previous) {
          bed.inverseStep = 1 / length
          bed.previous.set(previous)
          const excess = time + length / 2 > jetStart ? current.jet - current.inflow : 0
          for (let i = 0; i < grid.nx; i++)
            bed.inflow[i] = current.inflow + grid.jetShare[i] * excess
        },
      }
    }

    return {
      size: fields.length * grid.count,
      fields,
      vectors: { 'gas velocity': ['ug', 'vg'], 'solids velocity': ['us', 'vs'] },
      parameters,
      initialStateParameters: [],
      steppedBy: 'segregated',
      setParameters(values) {
        validate(options, values)
        current = values
      },
      initialState: (out) => settledBed(grid, depth, materials.particleDensity, out),
      rate() {
        throw new InputError('The fluidized bed has only the equations of an implicit step.', {
          fix: 'Use the `segregated` integrator and projection, or a surrogate.',
        })
      },
      capabilities: [
        SEGREGATED.as(step),
        ADMISSIBILITY.as({ check: (state) => checkFractions(grid, state) }),
        OUTPUTS.as(() => [pressureDrop(grid)]),
        GEOMETRY.as(() => vesselGeometry(grid)),
      ],
    }
  },
}

/** At rest, with each layer packed by the weight above it. */
function settledBed(
  { nx, ny, dy }: VesselGrid,
  depth: number,
  density: number,
  out: Float64Array,
): void {
  out.fill(0)
  let remaining = PACKED_SOLIDS * depth
  for (let j = 0; j < ny; j++) {
    const load = density * GRAVITY * (remaining - (PACKED_SOLIDS * dy) / 2)
    const solids = Math.min(solidsUnder(load), remaining / dy)
    out.fill(1 - solids, j * nx, (j + 1) * nx)
    remaining = Math.max(0, remaining - solids * dy)
  }
}

function checkFractions({ count }: VesselGrid, state: Float64Array): Violation | undefined {
  for (let index = 0; index < count; index++) {
    if (state[index] > 1 + SLACK) return { cause: 'a void fraction above 1', field: 'void', index }
    if (state[index] <= 1 - PACKING_LIMIT)
      return { cause: 'solids beyond the packing limit', field: 'void', index }
  }
  return undefined
}

/** The mean pressure on the floor, extrapolated from the two lowest rows. The outlet is at zero. */
function pressureDrop({ nx, count }: VesselGrid): Output {
  return {
    name: 'pressureDrop',
    entries: new Int32Array(2 * nx).map((_, cell) => count + cell),
    weights: new Float64Array(2 * nx).map((_, cell) => (cell < nx ? 1.5 : -0.5) / nx),
  }
}
