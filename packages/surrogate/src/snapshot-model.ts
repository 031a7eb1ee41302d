import {
  defineCapability,
  type FieldLayout,
  GEOMETRY,
  INNER_PRODUCTS,
  InputError,
  interleavedFields,
  type LoadedFile,
  type Model,
  type Provider,
  type SnapshotLayout,
  type ViewGrid,
} from '@subspan/core'
import * as z from 'zod'

/** A field that fills the whole state, on the mesh that its files came with. */
export interface GriddedField extends Pick<FieldLayout, 'location' | 'components'> {
  readonly name: string
  readonly grid: ViewGrid
}

export const GRIDDED_FIELD = defineCapability<GriddedField>(
  'gridded-field',
  'the mesh of the files that the snapshots came from',
)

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
})

/** The fields that a scalar, vector or tensor of this name becomes: p; U_x, U_y, U_z; R_0, R_1, ... */
export function componentNames(name: string, count = 1): string[] {
  if (count === 1) return [name]
  return Array.from({ length: count }, (_, k) => `${name}_${count <= 3 ? 'xyz'[k] : k}`)
}

export const snapshotModel: Provider<Model, typeof options> = {
  id: 'snapshots',
  summary:
    'Stands in for the solver of fitted data: fields, parameters and mesh, but no equations.',
  options,
  withoutRate: true,
  offers: [GEOMETRY, GRIDDED_FIELD, INNER_PRODUCTS],
  create({ layout: { content }, parameters }) {
    const { name, first, mesh, geometry, weights } = content
    const names = componentNames(name, mesh?.components)
    return {
      size: first.length,
      fields: interleavedFields(names, first.length / names.length),
      ...(names.length > 1 && { vectors: { [name]: names } }),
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
        ...(mesh ? [GRIDDED_FIELD.as({ ...mesh, name })] : []),
        ...(geometry ? [GEOMETRY.as(() => geometry)] : []),
        ...(weights ? [INNER_PRODUCTS.as({ l2: () => weights })] : []),
      ],
    }
  },
}
