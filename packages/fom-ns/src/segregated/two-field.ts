import {
  type Field,
  type FieldEquation,
  GEOMETRY,
  type Model,
  type ParameterValues,
  type Provider,
  SEGREGATED,
  type SegregatedStep,
  stackedFields,
  validate,
} from '@subspan/core'
import * as z from 'zod'
import { gridSize } from '../grid-size'
import { fieldNorm, fivePoint, type VesselGrid, vesselGeometry, vesselGrid } from './five-point'

const options = z.strictObject({
  cells: gridSize(1, 2).default([25, 38]).describe('Across and up the 25.4 by 76.5 box.'),
  jet: z.number().positive().default(12.6).describe('Parameter: v in the jet; it is 1 beside it.'),
})

/** x_t + v x_y = diffusivity lap(x) - relaxation (x - ambient) */
interface Transport {
  readonly field: Field
  readonly diffusivity: number
  readonly relaxation: number
  readonly ambient: number
  inJet(): number
}

interface Level {
  inverseStep: number
  readonly previous: Float64Array
}

export const twoField: Provider<Model, typeof options> = {
  id: 'two-field',
  summary:
    'A velocity and a tracer that a jet feeds into a box: a small test of segregated methods.',
  citation:
    'Our own, in the vessel of Cizmas et al., "Acceleration techniques for reduced-order models based on proper orthogonal decomposition".',
  options,
  offers: [SEGREGATED, GEOMETRY],
  create({ cells, ...parameters }) {
    const grid = vesselGrid(cells)
    const fields = stackedFields(['v', 'c'], grid.count)
    const size = 2 * grid.count
    let current: ParameterValues = parameters
    let steady: SegregatedStep | undefined
    const transports: Transport[] = [
      { field: fields[0], diffusivity: 100, relaxation: 20, ambient: 1, inJet: () => current.jet },
      { field: fields[1], diffusivity: 20, relaxation: 0, ambient: 0, inJet: () => 1 },
    ]

    function step(): SegregatedStep {
      const level = { inverseStep: 0, previous: new Float64Array(size) }
      return {
        equations: transports.map((transport) => transportEquation(grid, transport, level)),
        begin(_time, length, previous) {
          level.inverseStep = 1 / length
          level.previous.set(previous)
        },
      }
    }

    return {
      size,
      fields,
      parameters,
      initialStateParameters: [],
      setParameters(values) {
        validate(options, values)
        current = values
      },
      initialState: (out) => out.fill(0).fill(1, 0, grid.count),
      rate(_time, state, out) {
        // Before any step begins there is no time derivative, so the residual is f.
        steady ??= step()
        for (const equation of steady.equations) {
          equation.assemble(state)
          out.set(equation.residual, equation.field.offset)
        }
      },
      capabilities: [SEGREGATED.as(step), GEOMETRY.as(() => vesselGeometry(grid))],
    }
  },
}

/** Upwind for v > 0. The floor is a Dirichlet face half a cell away; the other sides are closed. */
function transportEquation(grid: VesselGrid, transport: Transport, level: Level): FieldEquation {
  const { nx, ny, dx, dy, jetShare } = grid
  const { field, diffusivity, relaxation, ambient } = transport
  const { matrix, centre, residual } = fivePoint(grid)
  const { values, rowStart, columns } = matrix
  const across = diffusivity / (dx * dx)
  const up = diffusivity / (dy * dy)

  function assemble(state: Float64Array): 'rebuilt' {
    const { inverseStep, previous } = level
    const excess = transport.inJet() - ambient
    for (let j = 0, cell = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        const south = (j === 0 ? 2 * up : up) + state[cell] / dy
        let diagonal = inverseStep + relaxation + south
        let source = inverseStep * previous[field.offset + cell] + relaxation * ambient
        if (j === 0) source += south * (ambient + jetShare[i] * excess)
        else values[rowStart[cell]] = -south
        if (i > 0) values[centre[cell] - 1] = -across
        if (i < nx - 1) values[centre[cell] + 1] = -across
        if (j < ny - 1) values[rowStart[cell + 1] - 1] = -up
        diagonal += (i > 0 ? across : 0) + (i < nx - 1 ? across : 0) + (j < ny - 1 ? up : 0)
        values[centre[cell]] = diagonal
        for (let k = rowStart[cell]; k < rowStart[cell + 1]; k++)
          source -= values[k] * state[field.offset + columns[k]]
        residual[cell] = source
      }
    }
    return 'rebuilt'
  }

  return { field, matrix, residual, assemble, magnitude: (state) => fieldNorm(field, state) }
}
