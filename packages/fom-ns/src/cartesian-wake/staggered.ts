import type { Integrator, Provider, Stepper } from '@subspan/core'
import { type Backend, type Matrix, matrix } from '@subspan/linalg'
import * as z from 'zod'
import { CHANNEL, type Channel } from './channel'
import { neumannPoisson } from './poisson'

export const staggeredProjection: Provider<Integrator> = {
  id: 'staggered-projection',
  summary: 'Adams-Bashforth steps and incremental pressure projection on a staggered grid.',
  citation:
    'Harlow and Welch, "Numerical calculation of time-dependent viscous incompressible flow of fluid with free surface", Phys. Fluids 8, 1965.',
  options: z.strictObject({}),
  needs: [CHANNEL],
  create: (_options, { linalg }) => ({
    needs: [CHANNEL],
    stepper: (model) => new StaggeredStepper(linalg, CHANNEL.require(model)),
  }),
}

/** u on the left face of each cell and v on the lower one, with a ring of ghosts; y runs fastest. */
class StaggeredStepper implements Stepper {
  readonly state: Float64Array
  readonly iterations: number = 0
  private readonly stride: number
  private readonly u: Float64Array
  private readonly v: Float64Array
  private readonly pressure: Float64Array
  private slopes: readonly [Float64Array, Float64Array]
  private pastSlopes: readonly [Float64Array, Float64Array]
  private hasPast = false
  private readonly solidU: number[] = []
  private readonly solidV: number[] = []
  private readonly increment: Matrix
  private readonly solvePoisson: (field: Matrix) => void

  constructor(
    linalg: Backend,
    private readonly channel: Channel,
  ) {
    const { nx, ny, dx, dy } = channel
    const padded = (): Float64Array => new Float64Array((nx + 2) * (ny + 2))
    this.state = new Float64Array(2 * nx * ny)
    this.stride = ny + 2
    this.u = padded()
    this.v = padded()
    this.pressure = padded()
    this.slopes = [padded(), padded()]
    this.pastSlopes = [padded(), padded()]
    this.increment = matrix(ny, nx)
    this.solvePoisson = neumannPoisson(linalg, channel)
    for (let i = 0; i < nx; i++) {
      for (let j = 0; j < ny; j++) {
        if (channel.isSolid(i * dx, (j + 0.5) * dy)) this.solidU.push(this.at(i, j))
        if (channel.isSolid((i + 0.5) * dx, j * dy)) this.solidV.push(this.at(i, j))
      }
    }
  }

  /** A centre is the mean of two faces, so the faces follow exactly from the inlet and the wall. */
  restart(state: Float64Array): void {
    const { u, v, stride } = this
    const { nx, ny } = this.channel
    this.state.set(state)
    u.fill(1)
    v.fill(0)
    for (let i = 0; i < nx; i++) {
      for (let j = 0; j < ny; j++) {
        const k = this.at(i, j)
        u[k + stride] = 2 * state[i + j * nx] - u[k]
        if (j + 1 < ny) v[k + 1] = 2 * state[i + (j + ny) * nx] - v[k]
      }
    }
    this.pressure.fill(0)
    this.hasPast = false
  }

  advance(_time: number, step: number): undefined {
    this.fillGhosts()
    this.evaluateSlopes()
    this.convectOutlet(step)
    this.predict(step)
    for (const k of this.solidU) this.u[k] = 0
    for (const k of this.solidV) this.v[k] = 0
    this.project(step)
    this.averageToCentres()
  }

  private at(i: number, j: number): number {
    return (i + 1) * this.stride + j + 1
  }

  private fillGhosts(): void {
    const { u, v } = this
    const { nx, ny } = this.channel
    for (let i = 0; i <= nx; i++) {
      u[this.at(i, -1)] = u[this.at(i, 0)]
      u[this.at(i, ny)] = u[this.at(i, ny - 1)]
    }
    for (let j = 0; j <= ny; j++) {
      v[this.at(-1, j)] = -v[this.at(0, j)]
      v[this.at(nx, j)] = v[this.at(nx - 1, j)]
    }
  }

  /** Central, conservative convection and diffusion. Slopes on boundary faces are never used. */
  private evaluateSlopes(): void {
    const { u, v, stride: s, pastSlopes: slopes } = this
    const { nx, ny, dx, dy } = this.channel
    this.pastSlopes = this.slopes
    this.slopes = slopes
    const [slopeU, slopeV] = slopes
    const viscosity = this.channel.viscosity()
    const [carryX, carryY] = [0.25 / dx, 0.25 / dy]
    const [spreadX, spreadY] = [viscosity / dx ** 2, viscosity / dy ** 2]
    for (let i = 0; i < nx; i++) {
      for (let k = this.at(i, 0), end = k + ny; k < end; k++) {
        const uEast = u[k] + u[k + s]
        const uWest = u[k] + u[k - s]
        const vNorth = v[k] + v[k + 1]
        const vSouth = v[k] + v[k - 1]
        const corner = (u[k] + u[k - 1]) * (v[k] + v[k - s])
        const cornerAbove = (u[k] + u[k + 1]) * (v[k + 1] + v[k + 1 - s])
        const cornerAhead = (u[k + s] + u[k + s - 1]) * (v[k] + v[k + s])
        slopeU[k] =
          carryX * (uWest * uWest - uEast * uEast) +
          carryY * (corner - cornerAbove) +
          spreadX * (uEast + uWest - 4 * u[k]) +
          spreadY * (u[k + 1] + u[k - 1] - 2 * u[k])
        slopeV[k] =
          carryX * (corner - cornerAhead) +
          carryY * (vSouth * vSouth - vNorth * vNorth) +
          spreadX * (v[k + s] + v[k - s] - 2 * v[k]) +
          spreadY * (vNorth + vSouth - 4 * v[k])
      }
    }
  }

  /** du/dt + du/dx = 0, shifted so that as much leaves as enters. */
  private convectOutlet(step: number): void {
    const { u, stride } = this
    const { nx, ny, dx } = this.channel
    const first = this.at(nx, 0)
    let mean = 0
    for (let k = first; k < first + ny; k++) {
      u[k] -= (step / dx) * (u[k] - u[k - stride])
      mean += u[k] / ny
    }
    for (let k = first; k < first + ny; k++) u[k] += 1 - mean
  }

  private predict(step: number): void {
    const { u, v, pressure: p, stride } = this
    const { nx, ny, dx, dy } = this.channel
    const [slopeU, slopeV] = this.slopes
    const [pastU, pastV] = this.hasPast ? this.pastSlopes : this.slopes
    const [now, before, pushX, pushY] = [1.5 * step, 0.5 * step, step / dx, step / dy]
    this.hasPast = true
    for (let i = 0; i < nx; i++) {
      for (let j = 0, k = this.at(i, 0); j < ny; j++, k++) {
        if (i > 0) u[k] += now * slopeU[k] - before * pastU[k] - pushX * (p[k] - p[k - stride])
        if (j > 0) v[k] += now * slopeV[k] - before * pastV[k] - pushY * (p[k] - p[k - 1])
      }
    }
  }

  private project(step: number): void {
    const { u, v, pressure, stride } = this
    const { nx, ny, dx, dy } = this.channel
    const { data } = this.increment
    const [byX, byY, byStep] = [1 / dx, 1 / dy, 1 / step]
    for (let i = 0; i < nx; i++) {
      for (let c = i * ny, k = this.at(i, 0); c < (i + 1) * ny; c++, k++)
        data[c] = byX * (u[k + stride] - u[k]) + byY * (v[k + 1] - v[k])
    }
    this.solvePoisson(this.increment)
    for (let i = 0; i < nx; i++) {
      for (let j = 0, c = i * ny, k = this.at(i, 0); j < ny; j++, c++, k++) {
        if (i > 0) u[k] -= byX * (data[c] - data[c - ny])
        if (j > 0) v[k] -= byY * (data[c] - data[c - 1])
        pressure[k] += byStep * data[c]
      }
    }
  }

  private averageToCentres(): void {
    const { u, v, state, stride } = this
    const { nx, ny } = this.channel
    for (let j = 0; j < ny; j++) {
      for (let c = j * nx, k = this.at(0, j); c < (j + 1) * nx; c++, k += stride) {
        state[c] = 0.5 * (u[k] + u[k + stride])
        state[c + nx * ny] = 0.5 * (v[k] + v[k + 1])
      }
    }
  }
}
