import { cellCentre, type Grid } from './grid'
import type { Point, Problem, State } from './problem'
import { numeric } from './symbolic/evaluate'

/** The `initial` of a problem, from the values of a pointwise function at the cell centres. */
export function atCellCentres(grid: Grid, state: (at: Point) => State): Problem['initial'] {
  return (parameters) => {
    const evaluate = numeric(2, ([x, y]) => state({ scope: { ...parameters, x, y, t: 0 } }))
    return (cell) => evaluate(cellCentre(grid, cell))
  }
}
