import { InputError } from '@subspan/core'
import type { Point } from '../reference'
import { buildMesh, mean } from './build'
import { checkElementCount } from './limit'
import type { ElementMesh } from './mesh'

export interface Channel {
  readonly length: number
  readonly height: number
  readonly center: Point
  readonly radius: number
  /** Cells across the channel. The cylinder has four times as many edges. */
  readonly across: number
  /** The thickness of the ring at the cylinder, as a share of the length of its edges. */
  readonly firstRing: number
  /** The length of the cells at the outlet, as a multiple of their height. */
  readonly stretch: number
  /** Whether the middle nodes of the cylinder's edges lie on the circle. */
  readonly curved: boolean
}

/** Steps that change geometrically from about `first` to about `last`, and add up to 1. */
interface Grading {
  readonly count: number
  /** Of the last step to the first. */
  readonly ratio: number
}

function grading(first: number, last: number): Grading {
  const ratio = last / first
  const meanStep = Math.abs(ratio - 1) < 1e-9 ? first : (last - first) / Math.log(ratio)
  return { count: Math.max(1, Math.round(1 / meanStep)), ratio }
}

/** The ends of the steps, from 0 to 1. */
function graded({ count, ratio }: Grading): number[] {
  const ends = [0]
  for (let k = 0; k < count; k++) ends.push(ends[k] + ratio ** (k / Math.max(1, count - 1)))
  return ends.map((end) => end / ends[count])
}

/**
 * Triangles in (0, length) x (0, height) less a disc, with the tags `inlet`, `outlet`, `walls` and
 * `cylinder`. Graded rings join the circle to a box as high as the channel; columns fill the rest.
 */
export function channelMesh(channel: Channel): ElementMesh {
  const { length, height, center, radius, across, firstRing, stretch, curved } = channel
  const [cx, cy] = center
  if (Math.min(cx, cy, length - cx, height - cy) <= radius)
    throw new InputError('The cylinder does not lie inside the channel.', { path: ['center'] })
  const spacing = height / across
  const left = cx - height / 2 < spacing ? 0 : cx - height / 2
  const right = cx + height / 2 > length - spacing ? length : cx + height / 2
  const columnsOver = (gap: number): Grading =>
    gap === 0 ? { count: 0, ratio: 1 } : grading(spacing / gap, (stretch * spacing) / gap)
  const turn = (2 * Math.PI) / (4 * across)
  const ringsGap = Math.max(spacing, 0.57 * height - radius)
  const ringSteps = grading((firstRing * radius * turn) / ringsGap, spacing / ringsGap)
  const columns = columnsOver(left).count + columnsOver(length - right).count
  checkElementCount(
    2 * across * (columns + 4 * ringSteps.count),
    'Lower "across" or "length", or raise "stretch".',
  )

  const between = (from: number, to: number): number[] => {
    if (from === to) return []
    const shares = graded(columnsOver(Math.abs(to - from))).slice(1, -1)
    return [...shares.map((share) => from + share * (to - from)), to]
  }
  const upstream = between(left, 0).reverse()
  const inBox = Array.from({ length: across }, (_, i) => left + ((right - left) * i) / across)
  const xs = [...upstream, ...inBox, right, ...between(right, length)]
  const points = xs.flatMap((x) =>
    Array.from({ length: across + 1 }, (_, j): Point => [x, (height * j) / across]),
  )
  const at = (i: number, j: number): number => i * (across + 1) + j
  const cells: number[][] = []

  /** Mirrored about the channel's axis, and never cutting off a corner of the domain. */
  function addQuadrilateral([a, b, c, d]: number[], fromFirst: boolean): void {
    if (fromFirst) cells.push([a, b, c], [a, c, d])
    else cells.push([a, b, d], [b, c, d])
  }

  const [first, last] = [upstream.length, upstream.length + across]
  for (let i = 0; i + 1 < xs.length; i++) {
    if (i >= first && i < last) continue
    for (let j = 0; j < across; j++) {
      const corners = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]
      addQuadrilateral(corners, 2 * j < across === i < first)
    }
  }

  const steps = Array.from({ length: across }, (_, k) => k)
  const box = [
    ...steps.map((k) => at(last, k)),
    ...steps.map((k) => at(last - k, across)),
    ...steps.map((k) => at(first, across - k)),
    ...steps.map((k) => at(first + k, 0)),
  ]
  const onCircle = (angle: number): Point => [
    cx + radius * Math.cos(angle),
    cy + radius * Math.sin(angle),
  ]
  const shares = graded(ringSteps).slice(0, -1)
  const firstOnCircle = points.length
  const rings = shares.map((share) =>
    box.map((outer, k) => {
      const [x, y] = onCircle(k * turn - Math.PI / 4)
      const [boxX, boxY] = points[outer]
      return points.push([x + share * (boxX - x), y + share * (boxY - y)]) - 1
    }),
  )
  for (const [level, inner] of rings.entries()) {
    const outer = rings[level + 1] ?? box
    for (let k = 0; k < box.length; k++) {
      const next = (k + 1) % box.length
      addQuadrilateral([inner[k], outer[k], outer[next], inner[next]], 2 * (k % across) >= across)
    }
  }

  const isOnCircle = (point: number): boolean =>
    point >= firstOnCircle && point < firstOnCircle + box.length
  return buildMesh({
    shape: 'triangle',
    points,
    cells,
    tagsOf(a, b) {
      if (isOnCircle(a)) return ['cylinder']
      if (points[a][0] !== points[b][0]) return ['walls']
      return [points[a][0] === 0 ? 'inlet' : 'outlet']
    },
    midpointOf(a, b) {
      if (!curved || !isOnCircle(a) || !isOnCircle(b)) return undefined
      const [x, y] = mean([points[a], points[b]])
      return onCircle(Math.atan2(y - cy, x - cx))
    },
  })
}
