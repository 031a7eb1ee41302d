import { fileOption } from '@subspan/core'
import { formula, parametersOption } from '@subspan/expression'
import * as z from 'zod'
import { fieldsOption } from '../fields'

/** One file, or a sum of files, each times a formula. */
function affine<File extends z.ZodType>(
  file: File,
): z.ZodUnion<readonly [z.ZodArray<z.ZodType<Summand<z.output<File>>>>, File]> {
  const summand = z.strictObject({
    file: file.describe('The array.'),
    times: formula.default(1).describe('A formula in the parameters and t.'),
  })
  return z.union([z.array(summand as unknown as z.ZodType<Summand<z.output<File>>>).min(1), file])
}

export interface Summand<File> {
  readonly file: File
  readonly times: number | string
}

export const options = z.strictObject({
  A: affine(fileOption('sparse')).describe(
    'The linear part, n x n: a file, or a list of `{ file, times }` to sum.',
  ),
  H: affine(fileOption('sparse'))
    .optional()
    .describe('A quadratic part, n x n^2, that multiplies kron(x, x).'),
  Q: affine(fileOption('array')).optional().describe('A quadratic part, n x n x n: Q_ijk x_j x_k.'),
  f: affine(fileOption('matrix')).optional().describe('A constant part, n values.'),
  M: fileOption('sparse').optional().describe('The mass matrix; the identity if left out.'),
  B: fileOption('matrix').optional().describe('One column for each input.'),
  inputs: z
    .array(formula)
    .default([])
    .describe('The signal of each input, a formula in t and the parameters.'),
  C: fileOption('sparse').optional().describe('One row for each output.'),
  outputs: z.array(z.string().min(1)).optional().describe('Their names; y1, y2, ... if left out.'),
  initial: z
    .union([z.number(), z.array(z.number()), fileOption('matrix')])
    .default(0)
    .describe('The initial state: one value for all, a list, or a file.'),
  fields: fieldsOption,
  parameters: parametersOption,
})

export type Options = z.output<typeof options>
