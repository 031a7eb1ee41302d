import { type Backend, type Matrix, matrix, transpose } from '@subspan/linalg'
import type { Channel } from './channel'

/**
 * The five-point Poisson problem with zero normal derivatives: a cosine transform across the
 * channel leaves one tridiagonal system along it for each wave number.
 *
 * @returns Overwrites an ny x nx right-hand side of zero sum with a solution.
 */
export function neumannPoisson(linalg: Backend, channel: Channel): (field: Matrix) => void {
  const { nx, ny, dx, dy } = channel
  const cosines = matrix(ny, ny)
  for (let k = 0; k < ny; k++) {
    const size = Math.sqrt((k === 0 ? 1 : 2) / ny)
    for (let j = 0; j < ny; j++)
      cosines.data[j + k * ny] = size * Math.cos((Math.PI * k * (j + 0.5)) / ny)
  }
  const analyse = linalg.operator(transpose(cosines))
  const synthesise = linalg.operator(cosines)

  const link = 1 / dx ** 2
  const inversePivots = new Float64Array(nx * ny)
  for (let k = 0; k < ny; k++) {
    const decay = ((2 * Math.sin((Math.PI * k) / (2 * ny))) / dy) ** 2
    for (let i = 0; i < nx; i++) {
      // The constant wave keeps a link beyond the outlet, which sets the free constant.
      const links = i === 0 || (i === nx - 1 && k > 0) ? 1 : 2
      const eliminated = i === 0 ? 0 : link * link * inversePivots[k + (i - 1) * ny]
      inversePivots[k + i * ny] = 1 / (-decay - links * link - eliminated)
    }
  }

  const waves = matrix(ny, nx)
  const { data } = waves
  return (field) => {
    analyse.applyToBlock(field, waves)
    for (let k = 0; k < ny; k++) data[k] *= inversePivots[k]
    for (let k = ny; k < data.length; k++)
      data[k] = (data[k] - link * data[k - ny]) * inversePivots[k]
    for (let k = data.length - ny - 1; k >= 0; k--)
      data[k] -= link * inversePivots[k] * data[k + ny]
    synthesise.applyToBlock(waves, field)
  }
}
