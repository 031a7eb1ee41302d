import { folderOption, InputError, type Solver } from '@subspan/core'
import { parametersOption } from '@subspan/expression'
import * as z from 'zod'

const names = z.union([z.string(), z.array(z.string()).min(1)])
const text = z.string().regex(/^[^\0]*$/)
/** YAML reads `[mpirun, -np, 4]` as two texts and a number. */
const word = z.union([text, z.number()])

const results = z.strictObject({
  path: names
    .default('.')
    .describe("Files, folders or patterns such as `u*.vtu`, from the run's folder."),
  fields: names.optional().describe('The arrays, fields or columns to take: `U`, `U,p` or a list.'),
  field: names.optional().describe('The same as `fields`.'),
  last: z.boolean().optional().describe('Take only the last snapshot, as for steady runs.'),
  from: z.number().optional().describe('Leave out the snapshots before this time.'),
  to: z.number().optional().describe('Leave out the snapshots after this time.'),
  every: z.int().positive().optional().describe('Take one snapshot in so many.'),
  along: z
    .enum(['rows', 'columns', 'files'])
    .optional()
    .describe('What the snapshots are; guessed if left out.'),
  times: names.optional().describe('A file of times, for results that have none.'),
  mesh: z.string().optional().describe('A mesh for results that have none.'),
  weights: z.string().optional().describe('A file, or "volumes": the `l2` inner product.'),
  match: z
    .enum(['coordinates', 'order', 'nearest'])
    .optional()
    .describe("How one run's points are paired with another's; by `coordinates` if left out."),
  missing: z
    .enum(['every', 'any'])
    .optional()
    .describe('Leave out the points missing in `every` snapshot, as by default, or in `any`.'),
  shapes: z
    .enum(['predict', 'fixed'])
    .optional()
    .describe('For meshes whose points differ: `predict` them, or keep the first mesh `fixed`.'),
})

export const batchOptions = z.strictObject({
  template: folderOption.describe(
    'The folder that is copied for each run. `{{name}}` in its text files becomes the value of that parameter.',
  ),
  run: z
    .array(word)
    .min(1)
    .describe('The program and its arguments, started in the copy with no shell.'),
  parameters: parametersOption.describe('The names of the placeholders, and default values.'),
  results: results.default({ path: '.' }).describe('What to read of each run.'),
  outputs: z
    .record(z.string(), z.string())
    .optional()
    .describe("Numbers of each run by name, as `PATH:COLUMN` from the run's folder."),
  timeout: z
    .number()
    .positive()
    .optional()
    .describe('The seconds that one run may take; no limit if left out.'),
  env: z
    .record(z.string().regex(/^[^=\0]+$/), word)
    .default({})
    .describe('Further environment variables.'),
  converged: z
    .union([z.string().min(1), z.literal(false)])
    .optional()
    .describe(
      "A regular expression that a line of the log must match. If left out, OpenFOAM's logs are judged; `false` trusts the exit status alone.",
    ),
})

export type BatchOptions = z.output<typeof batchOptions>

const ABSOLUTE_PATH = /^([\\/]|[A-Za-z]:[\\/])/

/** How to read a run. */
export function resultFiles({ results, outputs }: BatchOptions): Solver['results'] {
  const { path, fields, ...keys } = results
  if (fields && keys.field)
    throw new InputError('This is the same as "fields".', {
      path: ['results', 'field'],
      fix: 'Give one of them.',
    })
  if ([path].flat().some((entry) => ABSOLUTE_PATH.test(entry)))
    throw new InputError('An absolute path would give every run the same results.', {
      path: ['results', 'path'],
      fix: "Give the path from the run's folder.",
    })
  return { ...keys, snapshots: path, ...(fields && { field: fields }), ...(outputs && { outputs }) }
}

export function convergenceRule({ converged }: BatchOptions): RegExp | false | undefined {
  try {
    return typeof converged === 'string' ? new RegExp(converged) : converged
  } catch (error) {
    throw new InputError(`${(error as Error).message}.`, {
      path: ['converged'],
      fix: 'Put a backslash before each sign that is meant as it stands.',
    })
  }
}
