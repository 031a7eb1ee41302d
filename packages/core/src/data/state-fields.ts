import { defineCapability } from '../model/capability'
import type { Field, Model } from '../model/model'
import type { ViewGrid } from './contents'
import type { SnapshotLayout } from './dataset'
import type { FieldLayout } from './format'

/** A scalar, vector or tensor within a snapshot. The components of each place are adjacent. Plain data. */
export interface StateField extends Pick<FieldLayout, 'components' | 'componentNames'> {
  readonly name: string
  /** Of cells, points or plain values. */
  readonly count: number
  /** Absent if it lies on no mesh. */
  readonly location?: FieldLayout['location']
  /** Its first cell or point on a mesh that joins several parts. @defaultValue 0 */
  readonly start?: number
  /** Set on a last field, which holds x, y and z of each point of a mesh whose shape varies. */
  readonly isGeometry?: boolean
}

/** The fields of a state, one after another, on the mesh that their files came with. Plain data. */
export interface GriddedFields {
  /** With the points of the first snapshot. */
  readonly grid: ViewGrid
  readonly fields: readonly StateField[]
}

/** The capability of placing the fields on a mesh of any cells, in up to three dimensions. */
export const GRIDDED_FIELD = defineCapability<GriddedFields>(
  'gridded-field',
  'the mesh of the files that the snapshots came from',
)

/** The fields of a layout, which need not list a single one. */
export function stateFieldsOf({
  name,
  first,
  fields,
  mesh,
}: SnapshotLayout): readonly StateField[] {
  if (fields) return fields
  const { components = 1, location } = mesh ?? {}
  return [{ name, components, count: first.length / components, ...(location && { location }) }]
}

/** p; U_x, U_y, U_z; R_xx, R_xy, ...; or A_0, A_1, ... */
function componentsOf({ name, components, componentNames }: StateField): string[] {
  if (components === 1) return [name]
  return Array.from(
    { length: components },
    (_, k) => `${name}_${componentNames?.[k] ?? (components <= 3 ? 'xyz'[k] : k)}`,
  )
}

/** The fields of a model whose state holds these one after another: one for each component. */
export function modelFields(stacked: readonly StateField[]): Pick<Model, 'fields' | 'vectors'> {
  const fields: Field[] = []
  const vectors: [string, string[]][] = []
  let start = 0
  for (const field of stacked) {
    const { count, components: stride } = field
    const names = componentsOf(field)
    for (const [k, name] of names.entries()) fields.push({ name, offset: start + k, stride, count })
    if (stride > 1) vectors.push([field.name, names])
    start += stride * count
  }
  return { fields, ...(vectors.length > 0 && { vectors: Object.fromEntries(vectors) }) }
}
