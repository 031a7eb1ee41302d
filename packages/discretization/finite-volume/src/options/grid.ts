import { InputError, withinKey } from '@subspan/core'
import { formula, parseFormula, parseQuantity, quantity } from '@subspan/expression'
import * as z from 'zod'
import { type Coordinates, type StructuredGrid, uniformGrid } from '../grid'
import { LIMITERS, type LimiterName } from '../scheme/limiters'
import { axisCount, gridLimit } from './cells'

/** The keys with which a case describes a grid. */
export const gridOptions = {
  domain: z
    .array(z.tuple([quantity, quantity]))
    .min(1)
    .max(2)
    .describe('The two ends of each dimension.'),
  cells: z
    .array(axisCount(1))
    .min(1)
    .max(2)
    .check(gridLimit())
    .describe('Cells in each dimension.'),
  mapping: z
    .strictObject({
      x: formula.optional().describe('The new x of a vertex.'),
      y: formula.optional().describe('The new y of a vertex.'),
    })
    .optional()
    .describe(
      'Moves the vertices of the uniform grid, to stretch or bend it: formulas in x and y.',
    ),
}

/** The case keys `order` and `limiter`. */
export const schemeOptions = {
  order: z.literal([1, 2]).default(1).describe('1, or 2 for limited linear reconstruction.'),
  limiter: z
    .enum(Object.keys(LIMITERS) as [LimiterName])
    .default('van-albada')
    .describe('The slope limiter at second order.'),
}

type GridOptions = z.output<z.ZodObject<typeof gridOptions>>

/** Along each axis; a check of all cells would make loading a trained model slow. */
const CELLS_CHECKED = 32

/** The grid that the keys of `gridOptions` describe. */
export async function readGrid({ domain, cells, mapping }: GridOptions): Promise<StructuredGrid> {
  if (cells.length !== domain.length) {
    throw new InputError(`The domain is ${domain.length}D, and the cells are ${cells.length}D.`, {
      path: ['cells'],
      fix: 'Give one count for each pair of ends.',
    })
  }
  const ends = await Promise.all(
    domain.map((pair, axis) => withinKey(['domain', axis], () => readEnds(pair))),
  )
  const grid = uniformGrid(cells, ends)
  return mapping ? withinKey(['mapping'], () => mapGrid(grid, mapping)) : grid
}

async function readEnds(pair: readonly (number | string)[]): Promise<number[]> {
  const [low, high] = await Promise.all(pair.map((end) => parseQuantity(end, 'm')))
  if (low < high) return [low, high]
  throw new InputError(`The interval from ${low} to ${high} is empty.`, {
    fix: 'Give the lower end first.',
  })
}

async function mapGrid(
  grid: StructuredGrid,
  mapping: NonNullable<GridOptions['mapping']>,
): Promise<StructuredGrid> {
  const names = ['x', 'y'].slice(0, grid.dimensions)
  if (grid.dimensions === 1 && mapping.y !== undefined) {
    throw new InputError('A 1D grid has no y.', { path: ['y'], fix: 'Remove it.' })
  }
  const x = await withinKey(['x'], () => parseFormula(mapping.x ?? 'x', names))
  const y = await withinKey(['y'], () => parseFormula(mapping.y ?? 'y', ['x', 'y']))
  const [newX, newY] = [x.compile(['x', 'y']), y.compile()]
  const point = new Float64Array(2)
  const mapped: StructuredGrid = {
    dimensions: grid.dimensions,
    cells: grid.cells,
    rectilinear: !x.uses('y') && !y.uses('x'),
    vertex(i, j) {
      point.set(grid.vertex(i, j))
      return [newX(point), newY(point)]
    },
  }
  checkOrientation(mapped)
  return mapped
}

function checkOrientation({ cells, vertex }: StructuredGrid): void {
  const [columns, rows] = cells.map((count) =>
    Array.from({ length: CELLS_CHECKED }, (_, k) =>
      Math.round(((count - 1) * k) / (CELLS_CHECKED - 1)),
    ),
  )
  const between = (a: Coordinates, b: Coordinates): Coordinates => [b[0] - a[0], b[1] - a[1]]
  for (const j of new Set(rows)) {
    for (const i of new Set(columns)) {
      const rising = between(vertex(i, j), vertex(i + 1, j + 1))
      const falling = between(vertex(i + 1, j), vertex(i, j + 1))
      if (rising[0] * falling[1] - rising[1] * falling[0] > 0) continue
      throw new InputError(`Cell ${i + j * cells[0]} is folded over, empty or not finite.`, {
        fix: 'Keep the vertices in their order: the new x rising with x, and the new y with y.',
      })
    }
  }
}
