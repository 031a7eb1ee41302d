import { type Field, InputError, interleavedFields } from '@subspan/core'
import * as z from 'zod'

export const fieldsOption = z
  .array(z.string().min(1))
  .min(1)
  .default(['x'])
  .describe('The names of the variables, which alternate in the state.')

export function fieldsOf(names: readonly string[], size: number): Field[] {
  if (new Set(names).size < names.length)
    throw new InputError('Two fields have the same name.', { path: ['fields'] })
  if (size % names.length === 0) return interleavedFields(names, size / names.length)
  throw new InputError(`${size} unknowns do not divide among ${names.length} fields.`, {
    path: ['fields'],
  })
}
