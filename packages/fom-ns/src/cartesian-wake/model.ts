import {
  GEOMETRY,
  gridGeometry,
  INNER_PRODUCTS,
  type LinearOutput,
  type Model,
  OUTPUTS,
  type ParameterValues,
  POLYNOMIAL,
  type Provider,
  stackedFields,
  validate,
} from '@subspan/core'
import * as z from 'zod'
import { gridSize } from '../grid-size'
import { CHANNEL, type Channel } from './channel'
import { addDiffusion, convect } from './momentum'
import { staggeredProjection } from './staggered'

/** The pressure solver keeps a dense matrix of this order, which then fills a typed array. */
const MOST_ACROSS = 2 ** 16

const options = z.strictObject({
  cells: gridSize(16, 8, MOST_ACROSS)
    .default([192, 48])
    .describe('Cells along and across the channel, which is 16 by 4 diameters.'),
  viscosity: z.number().positive().default(0.01).describe('Parameter: 1 / Reynolds number.'),
  reducedViscosity: z
    .number()
    .nonnegative()
    .optional()
    .describe(
      'The viscosity of the equations that are projected, if it is not that of the simulation. A lower one imitates data that felt an eddy viscosity.',
    ),
})

const [LENGTH, WIDTH] = [16, 4]
const CYLINDER = { x: 4, y: 2, radius: 0.5 }

export const cartesianWake: Provider<Model, typeof options> = {
  id: 'cartesian-wake',
  summary:
    'Incompressible flow round a cylinder on a uniform grid. Reduced models drop the pressure.',
  citation:
    'Sommer, Mieg, Sharma, Skoda and Moennigmann, "Efficient adjoint Petrov-Galerkin reduced order models for fluid flows governed by the incompressible Navier-Stokes equations", eqs. (9) to (13).',
  options,
  offers: [CHANNEL, POLYNOMIAL, INNER_PRODUCTS, OUTPUTS, GEOMETRY],
  create({ cells: [nx, ny], viscosity, reducedViscosity }) {
    let parameters: ParameterValues = { viscosity }
    const channel: Channel = {
      nx,
      ny,
      dx: LENGTH / nx,
      dy: WIDTH / ny,
      isSolid: (x, y) => Math.hypot(x - CYLINDER.x, y - CYLINDER.y) < CYLINDER.radius,
      viscosity: () => parameters.viscosity,
    }
    const count = nx * ny
    const projectedViscosity = (values: ParameterValues): number =>
      reducedViscosity ?? values.viscosity
    const edges = (cells: number, spacing: number): number[] =>
      Array.from({ length: cells + 1 }, (_, i) => i * spacing)
    return {
      size: 2 * count,
      fields: stackedFields(['u', 'v'], count),
      vectors: { velocity: ['u', 'v'] },
      parameters,
      initialStateParameters: [],
      steppedBy: staggeredProjection.id,
      setParameters(values) {
        validate(options, values)
        parameters = values
      },
      initialState: (out) => gustyStream(channel, out),
      rate(_time, state, out) {
        convect(channel, state, state, out)
        addDiffusion(channel, projectedViscosity(parameters), state, out)
      },
      capabilities: [
        CHANNEL.as(channel),
        POLYNOMIAL.as({
          coefficients: [{ name: 'viscosity', value: projectedViscosity }],
          terms: () => [
            { bilinear: (x, y, out) => convect(channel, x, y, out) },
            { factors: [0], linear: (x, out) => addDiffusion(channel, 1, x, out.fill(0)) },
          ],
        }),
        INNER_PRODUCTS.as({ l2: () => new Float64Array(2 * count).fill(channel.dx * channel.dy) }),
        OUTPUTS.as(() => [wakeProbe(channel)]),
        GEOMETRY.as(() => gridGeometry(edges(nx, channel.dx), edges(ny, channel.dy))),
      ],
    }
  },
}

/** A sideways gust behind the cylinder starts the shedding. Centres are means of their two faces. */
function gustyStream({ nx, ny, dx, dy }: Channel, out: Float64Array): void {
  const gust = (i: number, face: number): number => {
    const [x, y] = [(i + 0.5) * dx - CYLINDER.x - 1, face * dy - CYLINDER.y]
    return face % ny === 0 ? 0 : 0.3 * Math.exp(-x * x - y * y)
  }
  out.fill(1)
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) out[i + (j + ny) * nx] = (gust(i, j) + gust(i, j + 1)) / 2
  }
}

/** v on the centre line, two diameters behind the cylinder's centre. */
function wakeProbe({ nx, ny, dx, dy }: Channel): LinearOutput {
  const [i, j] = [Math.floor((CYLINDER.x + 2) / dx), Math.floor(CYLINDER.y / dy)]
  return { name: 'wake.v', entries: Int32Array.of(i + (j + ny) * nx), weights: Float64Array.of(1) }
}
