// A field between its places, by limited least-squares gradients. After Barth and Jespersen, "The
// design and application of upwind schemes on unstructured meshes", AIAA 89-0366.
import { addOuter, invertFactor } from './cell-frames'
import { type Locator, OUTSIDE, type Sites } from './locator'

/** Of the trace. It zeroes the gradient across a flat mesh; the passes remove it from other directions. */
const DAMPING = 1e-5
const PASSES = 3
/** Where the neighbours miss the plane by this share of their differences, no value may exceed theirs. */
const ROUGH = 0.25

/** The places around one, with their offsets from it in a cell's frame. */
class Stencil {
  readonly members: number[] = []
  /** Three for each member. */
  readonly offsets: number[] = []
  /** The inverse square of each offset. */
  readonly weights: number[] = []

  constructor(
    private readonly locator: Locator,
    private readonly frame: Float64Array,
  ) {}

  /** Of the neighbours of `place`, with offsets from `origin`. */
  gather(place: number, origin: number): void {
    const { members, offsets, weights, frame } = this
    const { data } = this.locator.places
    this.locator.neighbours(place, members)
    for (let m = 0; m < members.length; m++) {
      const x = data[3 * members[m]] - data[3 * origin]
      const y = data[3 * members[m] + 1] - data[3 * origin + 1]
      const z = data[3 * members[m] + 2] - data[3 * origin + 2]
      const u = frame[0] * x
      const v = frame[1] * x + frame[2] * y
      const w = frame[3] * x + frame[4] * y + frame[5] * z
      offsets[3 * m] = u
      offsets[3 * m + 1] = v
      offsets[3 * m + 2] = w
      const square = u * u + v * v + w * w
      weights[m] = square > 0 ? 1 / square : 0
    }
  }

  /** The product of a member's offset with a vector. */
  along(m: number, vector: Float64Array): number {
    const { offsets } = this
    return (
      offsets[3 * m] * vector[0] + offsets[3 * m + 1] * vector[1] + offsets[3 * m + 2] * vector[2]
    )
  }

  /** The member that lies most nearly in the direction of a vector, or with sign -1 against it. */
  towards(vector: Float64Array, sign: number): number {
    let [best, most] = [0, -Infinity]
    for (let m = 0; m < this.members.length; m++) {
      const cosine = sign * this.along(m, vector) * Math.sqrt(this.weights[m])
      if (cosine <= most) continue
      best = m
      most = cosine
    }
    return best
  }
}

/**
 * f(x) = f_i + g . (x - x_i), where g minimises sum_j (f_j - f_i - g . d_j)^2 / |d_j|^2 over the
 * neighbours j of the nearest place i. It is exact for linear fields. The value is held within those
 * of the neighbours, unless the field is smooth there, as between a cell's centre and the wall.
 */
export class Reconstruction {
  private readonly frame = new Float64Array(6)
  private readonly factor = new Float64Array(6)
  private readonly offset = new Float64Array(3)
  private readonly gradient = new Float64Array(3)
  private readonly near: Stencil
  private readonly behind: Stencil
  private place = 0
  private damping = 0

  /** @param values - The components of each place are adjacent. */
  constructor(
    private readonly locator: Locator,
    private readonly values: Float64Array,
    private readonly components: number,
  ) {
    this.near = new Stencil(locator, this.frame)
    this.behind = new Stencil(locator, this.frame)
  }

  /** The values at some sites. One outside the domain takes that of the nearest place. */
  at(sites: Sites): Float64Array {
    const { components, values } = this
    const out = new Float64Array(components * sites.places.length)
    for (let j = 0; j < sites.places.length; j++) {
      const isFitted = this.moveTo(sites, j)
      for (let k = 0; k < components; k++)
        out[components * j + k] = isFitted ? this.valueOf(k) : values[components * this.place + k]
    }
    return out
  }

  /**
   * The error that curvature causes at each site: the plane's miss at the neighbour beyond it, times
   * the square of the share of the way there.
   */
  remainders(sites: Sites): Float64Array {
    const { components, near, offset } = this
    const out = new Float64Array(components * sites.places.length)
    for (let j = 0; j < sites.places.length; j++) {
      if (!this.moveTo(sites, j)) continue
      const m = near.towards(offset, 1)
      const square = (offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2) * near.weights[m]
      for (let k = 0; k < components; k++) {
        this.valueOf(k)
        const miss = this.difference(near.members[m], k) - near.along(m, this.gradient)
        out[components * j + k] = Math.min(1, square) * miss
      }
    }
    return out
  }

  /** Factors the normal equations at a site. False if it has no neighbours to fit. */
  private moveTo({ targets, places, cells }: Sites, j: number): boolean {
    const { near, frame, factor, offset } = this
    const { data } = this.locator.places
    const place = places[j]
    this.place = place
    if (cells[j] === OUTSIDE) return false
    this.locator.frameOf(cells[j], frame)
    near.gather(place, place)
    const x = targets.data[3 * j] - data[3 * place]
    const y = targets.data[3 * j + 1] - data[3 * place + 1]
    const z = targets.data[3 * j + 2] - data[3 * place + 2]
    offset[0] = frame[0] * x
    offset[1] = frame[1] * x + frame[2] * y
    offset[2] = frame[3] * x + frame[4] * y + frame[5] * z
    const { members, offsets, weights } = near
    factor.fill(0)
    for (let m = 0; m < members.length; m++) {
      if (Number.isNaN(this.values[this.components * members[m]])) weights[m] = 0
      addOuter(factor, weights[m], offsets[3 * m], offsets[3 * m + 1], offsets[3 * m + 2])
    }
    this.damping = DAMPING * (factor[0] + factor[2] + factor[5])
    factor[0] += this.damping
    factor[2] += this.damping
    factor[5] += this.damping
    invertFactor(factor)
    return this.damping > 0
  }

  /** From the nearest place to another; 0 if either value is missing. */
  private difference(other: number, k: number): number {
    const { values, components } = this
    return values[components * other + k] - values[components * this.place + k] || 0
  }

  /** Iterated Tikhonov: g <- (M + e I)^-1 (b + e g). */
  private solve(x: number, y: number, z: number): void {
    const { factor: t, gradient: g, damping } = this
    g.fill(0)
    for (let pass = 0; pass < PASSES; pass++) {
      const a = x + damping * g[0]
      const b = y + damping * g[1]
      const c = z + damping * g[2]
      const u = t[0] * a
      const v = t[1] * a + t[2] * b
      const w = t[3] * a + t[4] * b + t[5] * c
      g[0] = t[0] * u + t[1] * v + t[3] * w
      g[1] = t[2] * v + t[4] * w
      g[2] = t[5] * w
    }
  }

  private valueOf(k: number): number {
    const { members, offsets, weights } = this.near
    const { gradient, offset } = this
    let [x, y, z] = [0, 0, 0]
    let [low, high] = [0, 0]
    for (let m = 0; m < members.length; m++) {
      const difference = this.difference(members[m], k)
      x += weights[m] * difference * offsets[3 * m]
      y += weights[m] * difference * offsets[3 * m + 1]
      z += weights[m] * difference * offsets[3 * m + 2]
      if (difference < low) low = difference
      if (difference > high) high = difference
    }
    this.solve(x, y, z)
    const change = gradient[0] * offset[0] + gradient[1] * offset[1] + gradient[2] * offset[2]
    const bounded = Math.min(high, Math.max(low, change))
    const excess =
      change === bounded ? 0 : (change - bounded) * this.smoothness(k, Math.sign(change))
    return this.values[this.components * this.place + k] + bounded + excess
  }

  /**
   * From 1 for a linear field to 0 at a step. Two layers of cells always fit a plane, so it looks at
   * a third: down the gradient for a value that overshoots (sign 1), and else up.
   */
  private smoothness(k: number, sign: number): number {
    const { near, behind } = this
    behind.gather(near.members[near.towards(this.gradient, -sign)], this.place)
    let [missed, total] = [0, 0]
    for (const stencil of [near, behind]) {
      for (let m = 0; m < stencil.members.length; m++) {
        const difference = this.difference(stencil.members[m], k)
        missed += (difference - stencil.along(m, this.gradient)) ** 2
        total += difference ** 2
      }
    }
    return Math.max(0, 1 - missed / (ROUGH ** 2 * total))
  }
}
