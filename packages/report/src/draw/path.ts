import { type Content, type Html, html } from '../page/html'
import type { Scale } from './axis'

/** Paths are drawn in whole units of a square this wide, which is stretched over the plot. */
export const SIDE = 2000
/** A curve keeps its extremes within each strip this wide, and points merge within such a square. */
const GRAIN = 6

export interface Coordinates {
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
}

type Point = readonly [number, number]

/** The runs of points between values that the scales cannot place, such as zero on a log axis. */
function placedRuns({ x, y }: Coordinates, across: Scale, up: Scale): Point[][] {
  const runs: Point[][] = [[]]
  const place = (share: number): number => Math.round(SIDE * Math.min(1, Math.max(0, share)))
  for (let i = 0; i < x.length; i++) {
    const right = across.share(x[i])
    const height = up.share(y[i])
    if (Number.isFinite(right + height))
      runs[runs.length - 1].push([place(right), place(1 - height)])
    else runs.push([])
  }
  return runs.filter((run) => run.length > 0)
}

/** Thins a curve without losing a peak: keeps its ends, and the lowest and highest of each strip. */
function thinned(run: readonly Point[]): Point[] {
  const kept = new Set([0])
  for (let start = 0, end = 0; start < run.length; start = end) {
    let [lowest, highest] = [start, start]
    for (; end < run.length && Math.abs(run[end][0] - run[start][0]) < GRAIN; end++) {
      if (run[end][1] < run[lowest][1]) lowest = end
      if (run[end][1] > run[highest][1]) highest = end
    }
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest))
  }
  return Array.from(kept.add(run.length - 1), (i) => run[i])
}

export function linePath(data: Coordinates, across: Scale, up: Scale): string {
  const strokes = placedRuns(data, across, up).map((run) => {
    const points = thinned(run)
    const moves = points.slice(1).map(([x, y], i) => `${x - points[i][0]} ${y - points[i][1]}`)
    return `M${points[0].join(' ')}l${moves.join(' ') || '0 0'}`
  })
  return strokes.join('')
}

/** Strokes of no length, whose round caps stay round however the plot is stretched. */
export function pointsPath(data: Coordinates, across: Scale, up: Scale): string {
  const marks = new Map<number, string>()
  for (const [x, y] of placedRuns(data, across, up).flat()) {
    marks.set(Math.floor(x / GRAIN) * SIDE + Math.floor(y / GRAIN), `M${x} ${y}h0`)
  }
  return [...marks.values()].join('')
}

export function drawing(label: string, paths: Content): Html {
  return html`<svg viewBox="0 0 ${SIDE} ${SIDE}" preserveAspectRatio="none" role="img" aria-label="${label}">${paths}</svg>`
}
