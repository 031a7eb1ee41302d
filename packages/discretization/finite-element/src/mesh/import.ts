import { InputError, type Mesh, type MeshBlock } from '@subspan/core'
import type { Point } from '../reference'
import { buildMesh } from './build'
import type { ElementMesh } from './mesh'

const SUPPORTED: Readonly<Record<string, readonly number[]>> = {
  point: [1],
  line: [2, 3],
  triangle: [3, 6],
  quadrilateral: [4, 8, 9],
}

/**
 * Triangles from a mesh file. Quadrilaterals are cut in two, curved edges are kept, and each
 * physical group of lines on the boundary becomes a tag: its name, or else its number.
 */
export function importMesh(mesh: Mesh): ElementMesh {
  const { rows, cols, data } = mesh.points
  const points = Array.from({ length: cols }, (_, i): Point => [data[rows * i], data[rows * i + 1]])
  const keyOf = (a: number, b: number): number => Math.min(a, b) * cols + Math.max(a, b)
  const tags = new Map<number, string[]>()
  const midpoints = new Map<number, Point>()
  const cells: number[][] = []
  const ids: number[] = []

  function addCell(nodes: number[], corners: number, id: number): void {
    for (let k = 0; k < corners && nodes.length > corners; k++)
      midpoints.set(keyOf(nodes[k], nodes[(k + 1) % corners]), points[nodes[corners + k]])
    const halves = corners === 3 ? [nodes.slice(0, 3)] : split(points, nodes, id)
    if (nodes.length === 9) midpoints.set(keyOf(halves[0][0], halves[0][2]), points[nodes[8]])
    for (const half of halves) {
      cells.push(half)
      ids.push(id)
    }
  }

  for (const block of mesh.blocks.toSorted((a, b) => b.dimension - a.dimension)) {
    requireSupported(block)
    const { shape, pointsPerCell, connectivity } = block
    const names = block.tags.map((tag) => nameOf(mesh, tag))
    for (const [k, id] of block.ids.entries()) {
      const nodes = [...connectivity.subarray(k * pointsPerCell, (k + 1) * pointsPerCell)]
      if (shape === 'line') {
        const key = keyOf(nodes[0], nodes[1])
        tags.set(key, [...new Set([...(tags.get(key) ?? []), ...names])])
      } else if (shape !== 'point') {
        addCell(nodes, shape === 'triangle' ? 3 : 4, id)
      }
    }
  }
  if (cells.length === 0) {
    throw new InputError('The mesh has no triangles or quadrilaterals.', {
      fix: 'In Gmsh, put the surface in a physical group and mesh it in 2D.',
    })
  }
  requireFlat(mesh, points, cells, ids)
  return buildMesh({
    shape: 'triangle',
    points,
    cells,
    ids,
    tagsOf: (a, b) => tags.get(keyOf(a, b)) ?? [],
    midpointOf: (a, b) => midpoints.get(keyOf(a, b)),
  })
}

function nameOf({ tagNames }: Mesh, tag: number): string {
  return tagNames.find((entry) => entry.dimension === 1 && entry.tag === tag)?.name ?? String(tag)
}

function requireSupported({ shape, pointsPerCell, ids }: MeshBlock): void {
  if (SUPPORTED[shape]?.includes(pointsPerCell)) return
  throw new InputError(
    `Element ${ids[0]} is a ${shape} with ${pointsPerCell} nodes, which is not supported.`,
    { fix: 'Use a plane mesh of triangles or quadrilaterals, of first or second order.' },
  )
}

function requireFlat(mesh: Mesh, points: Point[], cells: number[][], ids: number[]): void {
  const { rows, data } = mesh.points
  if (rows < 3) return
  const level = data[rows * cells[0][0] + 2]
  const reach = points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0)
  const tilted = cells.findIndex((corners) =>
    corners.some((point) => Math.abs(data[rows * point + 2] - level) > 1e-9 * reach),
  )
  if (tilted < 0) return
  throw new InputError(`Element ${ids[tilted]} leaves the plane z = ${level}.`, {
    fix: 'Use a mesh that is parallel to the x-y plane.',
  })
}

/** Two triangles, along the diagonal that leaves the smaller of them largest. It starts and ends the first. */
function split(points: readonly Point[], [a, b, c, d]: number[], id: number): number[][] {
  const area = (corners: number[]): number => {
    const [[x0, y0], [x1, y1], [x2, y2]] = corners.map((point) => points[point])
    return (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0)
  }
  const quality = ([first, second]: number[][]): number => area(first) * area(second)
  const fromFirst = [
    [a, b, c],
    [a, c, d],
  ]
  const fromSecond = [
    [b, c, d],
    [b, d, a],
  ]
  // The margin keeps rounding from choosing the diagonal of a parallelogram.
  const best = quality(fromSecond) > 1.001 * quality(fromFirst) ? fromSecond : fromFirst
  if (quality(best) >= 0) return best
  throw new InputError(`Element ${id} is inverted: two of its edges cross.`, {
    fix: 'Repair the mesh there.',
  })
}
