// Node 4 s + c is corner c of the section at the far end of bay s. Nodes -4 to -1 are clamped.
import type { Geometry, ParameterValues } from '@subspan/core'
import { matrix } from '@subspan/linalg'

export const CORNERS = 4
export const AXES = 3

export type Bar = readonly [from: number, to: number]

const cornerOf = (node: number): number => (node + CORNERS) % CORNERS

/** One coordinate of a node at rest. Corners 0 and 3 are at the bottom, y = 0. */
export function coordinate(
  node: number,
  axis: number,
  bays: number,
  { length, height, width }: ParameterValues,
): number {
  if (axis === 0) return (length * (Math.floor(node / CORNERS) + 1)) / bays
  const corner = cornerOf(node)
  if (axis === 1) return corner === 1 || corner === 2 ? height : 0
  return corner >= 2 ? width : 0
}

/** Four bars along the bay, four round its far section, and two diagonals on each side. */
function barsOfBay(bay: number): Bar[] {
  const far = CORNERS * bay
  const near = far - CORNERS
  return [0, 1, 2, 3].flatMap((corner): Bar[] => {
    const next = (corner + 1) % CORNERS
    return [
      [near + corner, far + corner],
      [far + corner, far + next],
      [near + corner, far + next],
      [near + next, far + corner],
    ]
  })
}

export function allBars(bays: number): Bar[] {
  return Array.from({ length: bays }, (_, bay) => barsOfBay(bay)).flat()
}

export function barsTouching(bays: number, nodes: ReadonlySet<number>): Bar[] {
  const sections = Array.from(nodes, (node) => Math.floor(node / CORNERS))
  const nearby = new Set(sections.flatMap((section) => [section, section + 1]))
  return Array.from(nearby)
    .filter((bay) => bay < bays)
    .flatMap(barsOfBay)
    .filter(([from, to]) => nodes.has(from) || nodes.has(to))
}

export interface Load {
  /** The ending of its parameters' names. */
  readonly name: string
  readonly section: number
  readonly axis: number
  /** Shared equally by the corners. */
  readonly newtons: number
}

const GRAVITY = 9.81

export function loadsOf(bays: number, factor: number): Load[] {
  const places = [
    { name: 'Tip', section: bays - 1, kilograms: 2 },
    { name: 'Mid', section: Math.ceil(bays / 2) - 1, kilograms: 0.4 },
  ]
  return places.flatMap(({ name, section, kilograms }) =>
    ['Y', 'Z'].map((direction, i) => ({
      name: name + direction,
      section,
      axis: i + 1,
      newtons: factor * GRAVITY * kilograms,
    })),
  )
}

/** The free nodes at rest, and the bars between them. */
export function trussGeometry(bays: number, shape: ParameterValues): Geometry {
  const points = matrix(AXES, CORNERS * bays)
  for (let k = 0; k < points.data.length; k++)
    points.data[k] = coordinate(Math.floor(k / AXES), k % AXES, bays, shape)
  const bars = allBars(bays).filter(([from]) => from >= 0)
  const connectivity = Int32Array.from(bars.flat())
  return { points, cells: [{ shape: 'line', connectivity }], location: 'point' }
}
