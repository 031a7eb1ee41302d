import {
  BASIS,
  ESTIMATOR,
  HYPERREDUCTION,
  INDICATOR,
  INTEGRATOR,
  MODEL,
  PROJECTION,
  STABILIZER,
  SURROGATE,
} from '@subspan/core'
import * as z from 'zod'
import { DEFAULT_BASIS, DEFAULT_INDICATOR } from './defaults'

export const gridKeys = {
  step: z
    .number()
    .positive()
    .optional()
    .describe('The time step. It is shortened if it does not divide the interval.'),
  end: z.number().optional().describe('The final time.'),
  start: z.number().optional().describe('The time of the initial state; 0 if left out.'),
  saveEvery: z
    .int()
    .positive()
    .optional()
    .describe(
      'Save every so many steps; 1 if left out. The first and last states are always saved.',
    ),
}

const time = z
  .union([z.string(), z.looseObject({ use: z.string().optional(), ...gridKeys })])
  .meta({ partKind: 'integrator' })

const spinUp = z.strictObject({
  duration: z.number().positive().optional().describe('How long before `start` it begins.'),
  step: z.number().positive().optional().describe("Its time step; the case's if left out."),
  integrator: INTEGRATOR.part
    .optional()
    .describe("The case's if left out; `steady` takes no duration."),
})

const basis = z
  .union([z.string(), z.looseObject({ use: z.string().optional() })])
  .meta({ partKind: BASIS.name })

const spacing = z.strictObject({
  from: z.number().describe('The first value.'),
  to: z.number().describe('The last value.'),
  count: z.int().min(2).max(100_000).describe('How many equally spaced values.'),
})

const points = z.union([
  z.string(),
  z.array(z.record(z.string(), z.number())).min(1),
  z.strictObject({
    grid: z
      .record(z.string(), z.union([z.array(z.number()).min(1), spacing]))
      .optional()
      .describe(
        'Every combination of these values: a list, or `{ from, to, count }`, for each parameter.',
      ),
    latinHypercube: z
      .strictObject({
        count: z.int().positive().max(100_000).describe('How many points.'),
        ranges: z
          .record(z.string(), z.tuple([z.number(), z.number()]))
          .describe('`[low, high]` for each parameter.'),
        corners: z
          .boolean()
          .optional()
          .describe(
            'Put the corners of the ranges first, beyond `count`, so that every point lies between others.',
          ),
        seed: z
          .int()
          .optional()
          .describe('Chooses the design; 1 for `train` and 2 for `test` if left out.'),
      })
      .optional()
      .describe('Random points, one in each of `count` equal slices of every range.'),
  }),
])

const names = z.union([z.string(), z.array(z.string()).min(1)])

const data = z.strictObject({
  snapshots: names.describe(
    'Files, folders or patterns such as `run*`, in natural order: all the times of one run, then the next run.',
  ),
  along: z
    .enum(['rows', 'columns', 'files'])
    .optional()
    .describe('What the snapshots are; guessed if left out.'),
  field: names
    .optional()
    .describe(
      'The arrays, fields or columns to take from every file: `U`, `U,p` or a list. `cell:U` and `point:U` settle a clash, and `wall:p` is on a patch.',
    ),
  fields: names.optional().describe('The same as `field`.'),
  from: z.number().optional().describe('Leave out the snapshots before this time.'),
  to: z.number().optional().describe('Leave out the snapshots after this time.'),
  every: z.int().positive().optional().describe('Take one snapshot in so many.'),
  match: z
    .enum(['coordinates', 'order', 'nearest'])
    .optional()
    .describe(
      "How one file's points are paired with another's; by `coordinates` if left out. `nearest` maps tables whose points differ.",
    ),
  shapes: z
    .enum(['predict', 'fixed'])
    .optional()
    .describe(
      'Whether the points of the mesh are predicted with the fields; by default, if they differ.',
    ),
  missing: z
    .enum(['every', 'any'])
    .optional()
    .describe(
      'Leave out the points that are missing in `every` snapshot, as by default, or in `any`.',
    ),
  outputs: z
    .record(z.string(), z.string())
    .optional()
    .describe(
      'Numbers of each run by name, as `PATH:COLUMN` from its folder, in a case without `model`.',
    ),
  last: z
    .boolean()
    .optional()
    .describe('Take only the last snapshot of each file, as for steady runs.'),
  parameters: z
    .union([z.string(), z.record(z.string(), z.string())])
    .optional()
    .describe('A table with a row for each run, or a file for each parameter by name.'),
  times: names
    .optional()
    .describe(
      "The times of one run, or a file for each; if left out, the files' own, or the saved times of `time`.",
    ),
  mesh: z
    .string()
    .optional()
    .describe('A mesh for snapshots that have none, in a case without `model`.'),
  weights: z
    .string()
    .optional()
    .describe('A file, or "volumes": the `l2` inner product of a case without `model`.'),
  test: z
    .number()
    .min(0)
    .max(0.5)
    .default(0.2)
    .describe(
      'The share of the runs that is held back; of one or two runs, their last times. 0 tests on the training data.',
    ),
})

const greedy = z.strictObject({
  count: z.int().positive().describe('The most full-model runs.'),
  tolerance: z
    .number()
    .positive()
    .optional()
    .describe('Stop once the indicator is this small at every candidate.'),
  rom: z
    .string()
    .optional()
    .describe('The reduced model that guides the choice; the first if left out.'),
  indicator: INDICATOR.part.default(DEFAULT_INDICATOR).describe('Tells where that model is worst.'),
})

const rom = z.strictObject({
  projection: PROJECTION.part.optional().describe('How the equations are reduced.'),
  surrogate: SURROGATE.part
    .optional()
    .describe('In place of `projection`: what is fitted to the snapshots alone.'),
  hyperreduction: HYPERREDUCTION.part
    .optional()
    .describe('Evaluates only a sample of the equations.'),
  stabilization: z
    .array(STABILIZER.part)
    .default([])
    .describe('Stabilizers, applied in this order.'),
  estimator: ESTIMATOR.part.optional().describe('Gives each prediction an estimate of its error.'),
  basis: basis
    .optional()
    .describe("Keys laid over the case's `basis`; with `use`, a replacement for it."),
  time: time
    .optional()
    .describe(
      "Keys laid over the case's `time`; with `use`, another integrator. `start` and `end` stay the case's.",
    ),
  windows: z
    .union([
      z.int().positive(),
      z.strictObject({
        count: z.int().positive().default(2).describe('How many windows.'),
        at: z
          .union([
            z.array(z.number()).min(1),
            z.strictObject({
              detector: z
                .enum(['coefficient', 'cost'])
                .describe(
                  "What settles: a field's first POD coefficient, or the iterations of a step.",
                ),
              field: z.string().optional().describe('For `coefficient`; the first if left out.'),
            }),
          ])
          .optional()
          .describe(
            'The times at which they meet, or a detector of the end of the transient; equal windows if left out.',
          ),
        modes: z
          .array(z.int().positive())
          .optional()
          .describe("For each window, in place of the basis's own `modes`."),
        overlap: z
          .int()
          .nonnegative()
          .default(1)
          .describe('Snapshots beyond each end of a window that it also trains on.'),
      }),
    ])
    .default(1)
    .describe('Splits the time interval, with a basis and a sample for each part.'),
  significantBits: z
    .int()
    .min(8)
    .max(24)
    .optional()
    .describe(
      'Rounds the modes and the other trained matrices, once, to this many bits: 24 is single precision. It halves the file and shrinks the live page; arithmetic stays in double precision.',
    ),
})

export const caseSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors; ignored.'),
  name: z.string().optional().describe("The title of the report; the file's name if left out."),
  description: z.string().optional().describe('Shown under the title.'),
  plugins: z
    .array(z.string().min(1))
    .optional()
    .describe('Packages or paths that the command loads, found from the folder of the case.'),
  model: MODEL.part
    .optional()
    .describe('The full model, or a solver that is run whole. Required without `data`.'),
  time: time
    .optional()
    .describe('The integrator and its steps. Required with a `model` that is not run whole.'),
  data: data
    .optional()
    .describe('Your own snapshots, in place of simulated training and test runs.'),
  spinUp: spinUp
    .optional()
    .describe('One discarded run at the values in `model`; every run starts from its last state.'),
  parameters: z
    .strictObject({
      train: points
        .optional()
        .describe(
          'A list of points, a `grid`, a `latinHypercube`, or the path of a table with a row for each point.',
        ),
      range: z
        .record(z.string(), z.tuple([z.number(), z.number()]))
        .optional()
        .describe(
          'In place of `train`: `[low, high]` for each parameter. `subspan auto` places every run; other commands train on its first design.',
        ),
      greedy: greedy
        .optional()
        .describe(
          'Takes `train` for candidates, and runs the full model at the worst of them in turn.',
        ),
      test: points
        .optional()
        .describe('Where the reduced models are compared with the full one; in the same forms.'),
      validation: z
        .array(z.record(z.string(), z.number()))
        .optional()
        .describe(
          'Points at which the full model also runs, as evidence for `trust`; `[]` for none. If left out, up to 40% as many as in `train`, the test points included.',
        ),
    })
    .default({})
    .describe('Either set, if left out, is the one point that `model` describes.'),
  accuracy: z
    .union([
      z.number().gt(0).lt(1),
      z.string().regex(/^(?=.*[1-9])\d{0,2}(\.\d+)? ?%$/, 'Give a share such as 0.03 or 3%.'),
    ])
    .optional()
    .describe(
      'The `error.worst` within which an answer is `good`, as 0.03 or 3%; 10% if left out.',
    ),
  basis: basis
    .default(DEFAULT_BASIS.use)
    .describe('The trial space of every reduced model that names none of its own.'),
  roms: z.record(z.string(), rom).default({}).describe('The reduced models, by name.'),
})

/** A case as it is written, in a file or in code. */
export type CaseInput = z.input<typeof caseSchema>
export type CaseEntry = z.output<typeof caseSchema>
export type RomEntry = z.output<typeof rom>
export type TimeEntry = z.output<typeof time>
export type SpinUpEntry = z.output<typeof spinUp>
export type PointsEntry = z.output<typeof points>
export type GreedyEntry = z.output<typeof greedy>
