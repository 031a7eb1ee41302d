import { INTERPOLATOR, type Registrar } from '@subspan/core'
import * as z from 'zod'
import { scaleRule } from './choose-scales'
import { cloughTocher } from './clough-tocher'
import { inverseDistance, nearest } from './distance'
import { gaussianProcess } from './gaussian-process'
import { linear } from './linear'
import { gaussian, polyharmonic } from './radial'
import { standardized } from './standardize'

const SCALES = z.enum(['linear', 'log', 'auto'])
const SCALES_HELP =
  'Of the parameters whose values keep one sign. With auto, each takes the likeliest of x, sqrt x, ln x, 1/sqrt x and 1/x.'
/** With no default, so that a model that does not use it stays readable by releases without it. */
const scales = SCALES.optional().describe(`${SCALES_HELP} Linear if left out.`)

const hullOptions = z.strictObject({
  outside: z
    .enum(['refuse', 'nearest'])
    .default('refuse')
    .describe("Beyond the points' convex hull: an error, or the nearest point's value."),
  scales,
})

export function addInterpolators(registrar: Registrar): void {
  registrar.add(INTERPOLATOR, {
    id: 'inverse-distance',
    summary: 'A mean weighted by inverse distance.',
    citation: 'Shepard, "A two-dimensional interpolation function for irregularly-spaced data".',
    options: z.strictObject({
      power: z.number().positive().default(1).describe('Weights fall as distance^-power.'),
      scales,
    }),
    create: ({ power, scales }, { linalg }) =>
      standardized(linalg, inverseDistance(power), scaleRule(linalg, scales)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'linear',
    summary: 'Linear within each Delaunay simplex, in any dimension.',
    citation: 'Chang et al., "Algorithm 1012: DELAUNAYSPARSE".',
    options: hullOptions,
    create: ({ outside, scales }, { linalg }) =>
      standardized(linalg, linear(linalg, outside), scaleRule(linalg, scales)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'cubic',
    summary: 'Clough-Tocher cubics on Delaunay triangles, for two parameters.',
    citation:
      'Nielson, "A method for interpolating scattered data based upon a minimum norm network".',
    options: hullOptions,
    create: ({ outside, scales }, { linalg }) =>
      standardized(linalg, cloughTocher(linalg, outside), scaleRule(linalg, scales)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'nearest',
    summary: 'The value at the nearest point.',
    options: z.strictObject({ scales }),
    create: ({ scales }, { linalg }) => standardized(linalg, nearest, scaleRule(linalg, scales)),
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
      scales,
    }),
    create: ({ shape, scales }, { linalg }) =>
      standardized(linalg, gaussian(linalg, shape), scaleRule(linalg, scales)),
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
      scales,
    }),
    create: ({ order, scales }, { linalg }) =>
      standardized(linalg, polyharmonic(linalg, order), scaleRule(linalg, scales)),
  })
  registrar.add(INTERPOLATOR, {
    id: 'gaussian-process',
    summary: 'Kriging, with the likeliest kernel, trend, noise and length for each parameter.',
    citation: 'Rasmussen and Williams, "Gaussian Processes for Machine Learning".',
    options: z.strictObject({ scales: SCALES.default('auto').describe(SCALES_HELP) }),
    create: ({ scales }, { linalg }) =>
      standardized(linalg, gaussianProcess(linalg), scaleRule(linalg, scales)),
  })
}
