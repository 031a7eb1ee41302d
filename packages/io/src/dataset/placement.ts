// Where the fields of a snapshot lie.
import {
  InputError,
  type OpenFile,
  type StateField,
  type ViewGrid,
  withinFile,
} from '@subspan/core'
import { joinGrids } from '../grid/join'
import { placeCount } from '../grid/places'
import { LIMITS } from '../limits'
import type { Alignment } from './alignment'
import type { FileField } from './files'

export interface Placement {
  readonly fields: readonly StateField[]
  /** The parts that the fields lie on, joined. */
  readonly grid?: ViewGrid
}

function unplaced({ name, field, layout }: FileField): StateField {
  const { components = 1, componentNames } = field ?? {}
  return {
    name,
    components,
    ...(componentNames && { componentNames }),
    count: layout.unknowns / components,
  }
}

/** As its file has it, if that fits; else on the points or cells, with the fewest components that fit. */
function onGrid(own: FileField, grid: ViewGrid): StateField {
  const field = unplaced(own)
  const given = own.field?.location
  if (given && placeCount(grid, given) === field.count) return { ...field, location: given }
  for (let components = 1; components <= LIMITS.components; components++) {
    for (const location of ['point', 'cell'] as const) {
      const count = placeCount(grid, location)
      if (components * count === own.layout.unknowns)
        return { name: own.name, components, count, location }
    }
  }
  throw new InputError(
    `${own.layout.unknowns} values do not fit a mesh of ${grid.points.cols} points and ${grid.types.length} cells.`,
    { fix: 'Check the mesh, and --snapshots.' },
  )
}

/** On the mesh that the user named, or else on the first snapshot's own. */
export function placeFields({ first, grids }: Alignment, mesh?: OpenFile): Placement {
  const { fields } = first.source
  if (mesh)
    return withinFile(mesh.path, () => {
      const grid = mesh.grid?.()
      if (!grid) throw new InputError('It holds no mesh.')
      return { grid, fields: fields.map((field) => onGrid(field, grid)) }
    })
  const own = grids.map((grid) => grid())
  const parts = [...new Set(own)].filter((grid) => grid !== undefined)
  const placed = fields.map((field, f): StateField => {
    const [grid, location] = [own[f], field.field?.location]
    if (!grid || placeCount(grid, location) !== unplaced(field).count) return unplaced(field)
    const before = parts.slice(0, parts.indexOf(grid))
    const start = before.reduce((sum, part) => sum + placeCount(part, location), 0)
    return { ...unplaced(field), location, ...(start > 0 && { start }) }
  })
  return {
    fields: placed,
    grid: placed.some(({ location }) => location) ? joinGrids(parts) : undefined,
  }
}
