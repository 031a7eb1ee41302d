import { INTERPOLATOR, type Registrar } from '@subspan/core'
import * as z from 'zod'
import { cloughTocher } from './clough-tocher'
import { inverseDistance, nearest } from './distance'
import { linear } from './linear'
import { gaussian, polyharmonic } from './radial'
import { standardized } from './standardize'

const hullOptions = z.strictObject({
  outside: z
    .enum(['refuse', 'nearest'])
    .default('refuse')
    .describe("Beyond the points' convex hull: an error, or the nearest point's value."),
})

export function addInterpolators(registrar: Registrar): void {
  registrar.add(INTERPOLATOR, {
    id: 'inverse-distance',
    summary: 'A mean weighted by inverse distance.',
    citation: 'Shepard, "A two-dimensional interpolation function for irregularly-spaced data".',
    options: z.strictObject({
      power: z.number().positive().default(1).describe('Weights fall as distance^-power.'),
    }),
    create: ({ power }, { linalg }) => standardized(linalg, inverseDistance(power)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'linear',
    summary: 'Linear within each Delaunay simplex, in any dimension.',
    citation: 'Chang et al., "Algorithm 1012: DELAUNAYSPARSE".',
    options: hullOptions,
    create: ({ outside }, { linalg }) => standardized(linalg, linear(linalg, outside)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'cubic',
    summary: 'Clough-Tocher cubics on Delaunay triangles, for two parameters.',
    citation:
      'Nielson, "A method for interpolating scattered data based upon a minimum norm network".',
    options: hullOptions,
    create: ({ outside }, { linalg }) => standardized(linalg, cloughTocher(linalg, outside)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'nearest',
    summary: 'The value at the nearest point.',
    options: z.strictObject({}),
    create: (_options, { linalg }) => standardized(linalg, nearest),
  })
  registrar.add(INTERPOLATOR, {
    id: 'gaussian',
    summary: 'Gaussian radial basis functions, exp(-(shape d)^2).',
    options: z.strictObject({
      shape: z
        .number()
        .positive()
        .optional()
        .describe('If left out, halved from 100 until the condition number passes 1e12.'),
    }),
    create: ({ shape }, { linalg }) => standardized(linalg, gaussian(linalg, shape)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'polyharmonic',
    summary: 'Polyharmonic splines with an affine term.',
    citation: 'Duchon, "Splines minimizing rotation-invariant semi-norms in Sobolev spaces".',
    options: z.strictObject({
      order: z
        .int()
        .positive()
        .default(2)
        .describe('k in the kernel: d^k if odd, d^k ln d if even. 2 is the thin-plate spline.'),
    }),
    create: ({ order }, { linalg }) => standardized(linalg, polyharmonic(linalg, order)),
  })
}
