import {
  GEOMETRY,
  GRIDDED_FIELD,
  INNER_PRODUCTS,
  InputError,
  type LoadedFile,
  MISSING_ENTRIES,
  type Model,
  modelFields,
  OUTPUTS,
  type Output,
  type Provider,
  type SnapshotLayout,
  stateFieldsOf,
} from '@subspan/core'
import * as z from 'zod'

const MOST_COMPONENTS = 100_000
const MOST_PLACES = 2 ** 32

const options = z.strictObject({
  layout: z
    .custom<LoadedFile<SnapshotLayout>>(
      (value) => ArrayBuffer.isView((value as LoadedFile<SnapshotLayout>)?.content?.first),
      'This model is made by `subspan fit`, and by a case with `data` and no `model`.',
    )
    .meta({ type: 'object' })
    .describe('The first snapshot and the mesh; filled in from the files.'),
  parameters: z
    .record(z.string(), z.number())
    .default({})
    .describe('The names of the parameters, with their values in the first run.'),
  fields: z
    .array(
      z.strictObject({
        name: z.string(),
        components: z.int().positive().max(MOST_COMPONENTS),
        componentNames: z.array(z.string()).readonly().optional(),
        count: z.int().positive().max(MOST_PLACES),
        location: z.enum(['cell', 'point']).optional(),
        start: z.int().nonnegative().max(MOST_PLACES).optional(),
        isGeometry: z.boolean().optional(),
      }),
    )
    .optional()
    .describe('The fields of a snapshot, one after another; filled in from the files.'),
  missing: z
    .custom<LoadedFile<Int32Array>>(
      (value) => (value as LoadedFile<Int32Array>)?.content instanceof Int32Array,
    )
    .meta({ type: 'object' })
    .optional()
    .describe('The entries that no snapshot has a value for; filled in from the files.'),
  outputs: z
    .array(z.string())
    .optional()
    .describe('The names of the outputs that came with the runs.'),
})

/** No state gives it: a surrogate fits what the runs recorded. */
function recordedOutput(name: string): Output {
  return { name, entries: new Int32Array(), evaluate: () => Number.NaN }
}

export const snapshotModel: Provider<Model, typeof options> = {
  id: 'snapshots',
  summary:
    'Stands in for the solver of fitted data: fields, parameters and mesh, but no equations.',
  options,
  withoutRate: true,
  offers: [GEOMETRY, GRIDDED_FIELD, INNER_PRODUCTS, MISSING_ENTRIES, OUTPUTS],
  create({ layout: { content }, parameters, fields = stateFieldsOf(content), missing, outputs }) {
    const { first, mesh, geometry, weights } = content
    return {
      size: first.length,
      ...modelFields(fields),
      parameters,
      initialStateParameters: [],
      setParameters: () => undefined,
      initialState: (out) => out.set(first),
      rate() {
        throw new InputError('These snapshots come with no equations.', {
          fix: 'Use a surrogate, or give the case a "model".',
        })
      },
      capabilities: [
        ...(mesh ? [GRIDDED_FIELD.as({ grid: mesh.grid, fields })] : []),
        ...(geometry ? [GEOMETRY.as(() => geometry)] : []),
        ...(weights ? [INNER_PRODUCTS.as({ l2: () => weights })] : []),
        ...(missing ? [MISSING_ENTRIES.as(missing.content)] : []),
        ...(outputs ? [OUTPUTS.as(() => outputs.map(recordedOutput))] : []),
      ],
    }
  },
}
