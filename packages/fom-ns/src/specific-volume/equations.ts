import { type Domain, spacings } from './domain'

export const FIELDS = ['z', 'u', 'v', 'p'] as const
export const GAMMA = 1.4
const PRANDTL = 0.72
/** The rates at which the body stops the flow, and the sponge's outer edge restores the stream. */
const BODY_DRAG = 80
const SPONGE_RATE = 2
/** The factor on fourth differences, each divided by the local spacing. */
const SMOOTHING = 0.03
/** Layers of nodes that keep their values. */
const RIM = 2

/**
 * Compressible Navier-Stokes in (z, u, v, p), z = 1 / density, where every term is quadratic.
 *
 * Balajewicz, Tezaur and Dowell, "Minimal subspace rotation on the Stiefel manifold for
 * stabilization and enhancement of projection-based reduced order models for the compressible
 * Navier-Stokes equations", eq. (6), with its misprints in (6b) and (6d) corrected. The body, the
 * sponge and the smoothing are linear. Differences are central. A state holds one field after
 * another, with x running fastest.
 */
export class Equations {
  private readonly nx: number
  private readonly ny: number
  /** One over twice the spacing. */
  private readonly byX: Float64Array
  private readonly byY: Float64Array
  private readonly sponge: Float64Array
  private readonly drag: Float64Array
  /** At each node: the stresses xx, xy and yy, the gradient of p z, and the viscous heating. */
  private readonly viscous: Float64Array

  constructor(private readonly domain: Domain) {
    const { x, y } = domain
    this.nx = x.length
    this.ny = y.length
    this.byX = spacings(x).map((spacing) => 0.5 / spacing)
    this.byY = spacings(y).map((spacing) => 0.5 / spacing)
    this.sponge = this.perNode((at, height) => SPONGE_RATE * domain.sponge(at, height) ** 2)
    this.drag = this.perNode((at, height) => (domain.isSolid(at, height) ? BODY_DRAG : 0))
    this.viscous = new Float64Array(6 * x.length * y.length)
  }

  /** The undisturbed flow, at rest in the body. */
  stream(mach: number, out: Float64Array): Float64Array {
    const { domain } = this
    const count = this.nx * this.ny
    const speeds = this.perNode((x, y) => (domain.isSolid(x, y) ? 0 : domain.stream(y)))
    out.fill(1, 0, count).set(speeds, count)
    return out.fill(0, 2 * count).fill(1 / (GAMMA * mach ** 2), 3 * count)
  }

  /** The constant part of f: the sponge's pull towards the stream. */
  pull(mach: number): Float64Array {
    const { nx, ny, sponge } = this
    return this.stream(mach, new Float64Array(FIELDS.length * nx * ny)).map((value, k) => {
      const [i, j] = [k % nx, Math.floor(k / nx) % ny]
      return Math.min(i, j, nx - 1 - i, ny - 1 - j) < RIM ? 0 : sponge[i + j * nx] * value
    })
  }

  /** out += the linear part of f */
  addDamping(w: Float64Array, out: Float64Array): void {
    const { nx, ny, byX, byY, sponge, drag } = this
    for (let field = 0; field < FIELDS.length; field++) {
      const feelsDrag = field === 1 || field === 2 ? 1 : 0
      for (let j = RIM; j < ny - RIM; j++) {
        const smoothY = 2 * SMOOTHING * byY[j]
        for (let i = RIM; i < nx - RIM; i++) {
          const node = i + j * nx
          const k = node + field * nx * ny
          const here = w[k]
          const along = w[k - 2] + w[k + 2] - 4 * (w[k - 1] + w[k + 1]) + 6 * here
          const across = w[k - 2 * nx] + w[k + 2 * nx] - 4 * (w[k - nx] + w[k + nx]) + 6 * here
          const loss = (sponge[node] + feelsDrag * drag[node]) * here
          out[k] -= loss + 2 * SMOOTHING * byX[i] * along + smoothY * across
        }
      }
    }
  }

  /** out += the inviscid terms; a carries, and b is differentiated. */
  addTransport(a: Float64Array, b: Float64Array, out: Float64Array): void {
    const { nx, ny, byX, byY } = this
    const count = nx * ny
    for (let j = RIM; j < ny - RIM; j++) {
      const hy = byY[j]
      for (let i = RIM; i < nx - RIM; i++) {
        const hx = byX[i]
        const z = i + j * nx
        const u = z + count
        const v = u + count
        const p = v + count
        const ux = hx * (b[u + 1] - b[u - 1])
        const vy = hy * (b[v + nx] - b[v - nx])
        const px = hx * (b[p + 1] - b[p - 1])
        const py = hy * (b[p + nx] - b[p - nx])
        const volume = a[z]
        const along = a[u]
        const across = a[v]
        const carried = along * hx * (b[z + 1] - b[z - 1]) + across * hy * (b[z + nx] - b[z - nx])
        out[z] += volume * (ux + vy) - carried
        out[u] -= along * ux + across * hy * (b[u + nx] - b[u - nx]) + volume * px
        out[v] -= along * hx * (b[v + 1] - b[v - 1]) + across * vy + volume * py
        out[p] -= along * px + across * py + GAMMA * a[p] * (ux + vy)
      }
    }
  }

  /** out += the terms in 1 / Re, which are bilinear in a and b. */
  addFriction(viscosity: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
    this.evaluateStresses(a, b)
    const { nx, ny, byX, byY, viscous: t } = this
    const count = nx * ny
    const row = 6 * nx
    for (let j = RIM; j < ny - RIM; j++) {
      const hy = viscosity * byY[j]
      for (let i = RIM; i < nx - RIM; i++) {
        const hx = viscosity * byX[i]
        const z = i + j * nx
        const xx = 6 * z
        const xy = xx + 1
        const yy = xx + 2
        const heatX = xx + 3
        const heatY = xx + 4
        out[z + count] += a[z] * (hx * (t[xx + 6] - t[xx - 6]) + hy * (t[xy + row] - t[xy - row]))
        out[z + 2 * count] +=
          a[z] * (hx * (t[xy + 6] - t[xy - 6]) + hy * (t[yy + row] - t[yy - row]))
        const conduction =
          hx * (t[heatX + 6] - t[heatX - 6]) + hy * (t[heatY + row] - t[heatY - row])
        out[z + 3 * count] += (GAMMA / PRANDTL) * conduction + (GAMMA - 1) * viscosity * t[xx + 5]
      }
    }
  }

  private evaluateStresses(a: Float64Array, b: Float64Array): void {
    const { nx, ny, byX, byY, viscous } = this
    const count = nx * ny
    for (let j = 1; j < ny - 1; j++) {
      const hy = byY[j]
      for (let i = 1; i < nx - 1; i++) {
        const hx = byX[i]
        const z = i + j * nx
        const u = z + count
        const v = u + count
        const p = v + count
        const ux = hx * (b[u + 1] - b[u - 1])
        const vy = hy * (b[v + nx] - b[v - nx])
        const xx = (4 / 3) * ux - (2 / 3) * vy
        const yy = (4 / 3) * vy - (2 / 3) * ux
        const xy = hy * (b[u + nx] - b[u - nx]) + hx * (b[v + 1] - b[v - 1])
        const shear = hy * (a[u + nx] - a[u - nx]) + hx * (a[v + 1] - a[v - 1])
        viscous[6 * z] = xx
        viscous[6 * z + 1] = xy
        viscous[6 * z + 2] = yy
        viscous[6 * z + 3] = hx * (a[z + 1] * b[p + 1] - a[z - 1] * b[p - 1])
        viscous[6 * z + 4] = hy * (a[z + nx] * b[p + nx] - a[z - nx] * b[p - nx])
        viscous[6 * z + 5] =
          hx * (a[u + 1] - a[u - 1]) * xx + hy * (a[v + nx] - a[v - nx]) * yy + shear * xy
      }
    }
  }

  private perNode(value: (x: number, y: number) => number): Float64Array {
    const { x, y } = this.domain
    return Float64Array.from({ length: x.length * y.length }, (_, k) =>
      value(x[k % x.length], y[Math.floor(k / x.length)]),
    )
  }
}
