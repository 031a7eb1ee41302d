/** Two round jets on a collision course. */
const JETS = [
  { x: 0.25, y: 0.35, velocity: [1, 0.45] },
  { x: 0.72, y: 0.78, velocity: [-0.35, -0.9] },
]
/** A jet is close to a Gaussian of width 1 / (2 pi sqrt(SHARPNESS)). */
const SHARPNESS = 1.2

/** One periodic factor of a jet's profile, at the centre of a cell. */
function profile(cells: number, cell: number, centre: number): number {
  return Math.exp(SHARPNESS * (Math.cos(2 * Math.PI * ((cell + 0.5) / cells - centre)) - 1))
}

export function initialEntry(cells: number, entry: number): number {
  const cell = entry >> 1
  let sum = 0
  for (const { x, y, velocity } of JETS) {
    const shape = profile(cells, cell % cells, x) * profile(cells, Math.floor(cell / cells), y)
    sum += velocity[entry & 1] * shape
  }
  return sum
}

/** The same values, from one profile for each row and column of cells. */
export function initialOnGrid(cells: number, out: Float64Array): void {
  out.fill(0)
  for (const { x, y, velocity } of JETS) {
    const alongX = Float64Array.from({ length: cells }, (_, i) => profile(cells, i, x))
    for (let j = 0, k = 0; j < cells; j++) {
      const alongY = profile(cells, j, y)
      for (let i = 0; i < cells; i++, k += 2) {
        out[k] += velocity[0] * (alongX[i] * alongY)
        out[k + 1] += velocity[1] * (alongX[i] * alongY)
      }
    }
  }
}
