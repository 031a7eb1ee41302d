import { sparseFromTriplets } from './build'

export function uniform(seed) {
  let state = seed | 0
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return state / 2 ** 31
  }
}

export function assemble(size, fill) {
  const [rows, cols, values] = [[], [], []]
  fill((i, j, value) => {
    rows.push(i)
    cols.push(j)
    values.push(value)
  })
  return sparseFromTriplets(size, size, rows, cols, values)
}

export const FIVE_POINTS = [
  [0, 0],
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
]

/** `fields` unknowns in each cell of a square grid, all coupled across `stencil`. */
export function gridMatrix(side, fields, stencil, entry, periodic = false) {
  return assemble(side * side * fields, (add) => {
    for (let cell = 0; cell < side * side; cell++) {
      for (const [dx, dy] of stencil) {
        const [x, y] = [(cell % side) + dx, Math.floor(cell / side) + dy]
        if (!periodic && (Math.min(x, y) < 0 || Math.max(x, y) >= side)) continue
        const other = ((x + side) % side) + side * ((y + side) % side)
        for (let k = 0; k < fields * fields; k++) {
          const [a, b] = [k % fields, Math.floor(k / fields)]
          add(cell * fields + a, other * fields + b, entry(dx + dy, a === b && other === cell))
        }
      }
    }
  })
}

export function convectionDiffusion(side) {
  return gridMatrix(side, 1, FIVE_POINTS, (offset) => [-1.3, 4, -0.7][offset + 1])
}

/** [A B^T; B 0] on the pattern of Taylor-Hood triangles, with random element matrices. */
export function saddlePoint(side, viscosity, random) {
  const nodes = 2 * side + 1
  const velocities = 2 * nodes * nodes
  return assemble(velocities + (side + 1) ** 2, (add) => {
    for (let element = 0; element < 2 * side * side; element++) {
      const [x, y] = [(element >> 1) % side, Math.floor(element / 2 / side)]
      const corners = [[x, y], [x + 1, y + 1], element % 2 ? [x + 1, y] : [x, y + 1]]
      const local = corners.flatMap((a, i) =>
        corners.slice(i).map((b) => a[0] + b[0] + nodes * (a[1] + b[1])),
      )
      const unknowns = local.flatMap((node) => [2 * node, 2 * node + 1])
      for (const i of unknowns) {
        for (const j of unknowns) add(i, j, viscosity * (random() + (i === j ? 6 : 0)))
        for (const [px, py] of corners) {
          const pressure = velocities + px + (side + 1) * py
          const value = random()
          add(i, pressure, value)
          add(pressure, i, value)
        }
      }
    }
  })
}
