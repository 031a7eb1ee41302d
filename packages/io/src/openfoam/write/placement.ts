// Where the values of a model lie on the mesh of a case.
import { type GriddedFields, InputError, lazy, type StateField, type ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { CELL } from '../../grid/cell-types'
import { matchGrids } from '../../grid/match'
import type { Mesh } from '../mesh'

const SURFACES: readonly number[] = [CELL.triangle, CELL.quadrilateral, CELL.polygon]

function range(start: number, count: number): Int32Array {
  return new Int32Array(count).map((_, k) => start + k)
}

/** The values at some places, each with its components. */
export function valuesAt(
  values: Float64Array,
  places: Int32Array,
  components: number,
): Float64Array {
  return new Float64Array(places.length * components).map(
    (_, k) => values[places[Math.floor(k / components)] * components + (k % components)],
  )
}

function pointsAt(xyz: Float64Array, places: Int32Array): Matrix {
  return matrix(3, places.length, valuesAt(xyz, places, 3))
}

function cloud(points: Matrix): ViewGrid {
  const none = new Int32Array()
  return { points, connectivity: none, offsets: none, types: none }
}

/** What a field lies on, and which points of the whole grid that has. The parts were joined in turn. */
function partOf(
  grid: ViewGrid,
  { location, start = 0, count }: StateField,
): [ViewGrid, Int32Array] {
  if (location === 'point') {
    const points = range(start, count)
    return [cloud(pointsAt(grid.points.data, points)), points]
  }
  const first = grid.offsets[start - 1] ?? 0
  const corners = grid.connectivity.subarray(first, grid.offsets[start + count - 1])
  const lowest = corners.reduce((a, b) => Math.min(a, b))
  const points = range(lowest, corners.reduce((a, b) => Math.max(a, b)) - lowest + 1)
  const part = {
    points: pointsAt(grid.points.data, points),
    connectivity: corners.map((point) => point - lowest),
    offsets: grid.offsets.subarray(start, start + count).map((end) => end - first),
    types: grid.types.subarray(start, start + count),
  }
  return [part, points]
}

/** For each place of the case, that of the model; undefined unless they coincide. */
function orderOf(
  own: ViewGrid,
  model: ViewGrid,
  location: StateField['location'],
): Int32Array | undefined {
  const match = matchGrids(own, model, location ?? 'cell')
  if (match.kind === 'renumbered') return match.order
  const count = location === 'point' ? own.points.cols : own.types.length
  return match.kind === 'same' ? range(0, count) : undefined
}

export function isOnSurface({ types }: ViewGrid, { location, start = 0 }: StateField): boolean {
  return location === 'cell' && SURFACES.includes(types[start])
}

/** Pairs the places of a mesh with a model's, by their coordinates. */
export class Placement {
  private readonly own = lazy(() => this.mesh.grid())
  private readonly orders = new Map<string, Int32Array>()

  /**
   * @param inside - A field that fills this mesh, if the model has one.
   * @param shape - The predicted points of the model's grid, if its shape varies.
   */
  constructor(
    private readonly mesh: Mesh,
    private readonly model: GriddedFields,
    private readonly inside?: StateField,
    private readonly shape?: Float64Array,
  ) {}

  /**
   * For each point of the mesh, that of a model whose shape varies. The mesh may have the first
   * shape or the predicted one. With any other, its points must be numbered as the model's are.
   */
  private readonly pointOrder = lazy((): Int32Array | undefined => {
    const { model, inside, shape } = this
    if (!shape || !inside) return undefined
    const [, points] = partOf(model.grid, inside)
    const own = cloud(this.own().points)
    for (const xyz of [model.grid.points.data, shape]) {
      const order = orderOf(own, cloud(pointsAt(xyz, points)), 'point')
      if (order) return order.map((point) => points[point])
    }
    if (points.length === own.points.cols) return points
    throw this.mismatch(`it has ${own.points.cols} points, and the model ${points.length}`)
  })

  private mismatch(reason: string): InputError {
    return new InputError(`Its mesh is not the model's: ${reason}.`, {
      fix: "Predict into a case with the model's mesh, and go on from there with mapFields.",
    })
  }

  /** The mesh, or a patch, in the shape that the model's grid has. */
  private inFirstShape(patch?: string): ViewGrid {
    const order = this.pointOrder()
    if (!order && !patch) return this.own()
    const points = order && pointsAt(this.model.grid.points.data, order)
    return this.mesh.grid(patch ? [patch] : undefined, points)
  }

  private match(field: StateField, patch?: string): Int32Array {
    const [own, [part]] = [this.inFirstShape(patch), partOf(this.model.grid, field)]
    const order = orderOf(own, part, field.location)
    if (order) return order
    const count = field.location === 'point' ? own.points.cols : own.types.length
    const places = patch ? `faces on "${patch}"` : `${field.location}s`
    if (count === field.count) throw this.mismatch(`its ${count} ${places} lie elsewhere`)
    throw this.mismatch(`it has ${count} ${places}, and the model ${field.count}`)
  }

  /** For each cell or point of the mesh, or each face of a patch: its place within the field. */
  order(field: StateField, patch?: string): Int32Array {
    const key = [field.location, field.start, field.count, patch].join()
    const order = this.orders.get(key) ?? this.match(field, patch)
    this.orders.set(key, order)
    return order
  }

  /** A predicted shape as the points of this mesh, and whether they differ from its own. */
  points(shape: Float64Array): { xyz: Float64Array; differ: boolean } | undefined {
    const order = this.pointOrder()
    if (!order) return undefined
    const points = pointsAt(shape, order)
    const { kind } = matchGrids(cloud(this.own().points), cloud(points), 'point')
    return { xyz: points.data, differ: kind !== 'same' }
  }
}
