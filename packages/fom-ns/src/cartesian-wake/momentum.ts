// The momentum equation at the cell centres, without pressure or boundary conditions. Differences
// are of second order: central inside, one-sided at the edges.
import type { Channel } from './channel'

/** Twice the spacing times the derivative at entry k, which is point `index` of `count` on its line. */
function firstDifference(
  f: Float64Array,
  k: number,
  stride: number,
  index: number,
  count: number,
): number {
  if (index === 0) return 4 * f[k + stride] - 3 * f[k] - f[k + 2 * stride]
  if (index === count - 1) return 3 * f[k] - 4 * f[k - stride] + f[k - 2 * stride]
  return f[k + stride] - f[k - stride]
}

function secondDifference(
  f: Float64Array,
  k: number,
  stride: number,
  index: number,
  count: number,
): number {
  if (index > 0 && index < count - 1) return f[k + stride] - 2 * f[k] + f[k - stride]
  const inward = index === 0 ? stride : -stride
  return 2 * f[k] - 5 * f[k + inward] + 4 * f[k + 2 * inward] - f[k + 3 * inward]
}

/** out = -(carrier . grad) carried */
export function convect(
  { nx, ny, dx, dy }: Channel,
  carrier: Float64Array,
  carried: Float64Array,
  out: Float64Array,
): void {
  const cells = nx * ny
  const [byX, byY] = [-0.5 / dx, -0.5 / dy]
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const cell = i + j * nx
      for (let k = cell; k < 2 * cells; k += cells) {
        out[k] =
          byX * carrier[cell] * firstDifference(carried, k, 1, i, nx) +
          byY * carrier[cell + cells] * firstDifference(carried, k, nx, j, ny)
      }
    }
  }
}

/** out += viscosity times the Laplacian of each component */
export function addDiffusion(
  { nx, ny, dx, dy }: Channel,
  viscosity: number,
  velocity: Float64Array,
  out: Float64Array,
): void {
  const [byX, byY] = [viscosity / dx ** 2, viscosity / dy ** 2]
  for (let line = 0; line < 2 * ny; line++) {
    const j = line % ny
    for (let i = 0, k = line * nx; i < nx; i++, k++) {
      out[k] +=
        byX * secondDifference(velocity, k, 1, i, nx) +
        byY * secondDifference(velocity, k, nx, j, ny)
    }
  }
}
