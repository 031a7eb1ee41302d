/** Units are cm, g and s. */
export interface Materials {
  readonly gasDensity: number
  readonly gasViscosity: number
  readonly particleDensity: number
  readonly particleDiameter: number
  readonly solidsViscosity: number
}

export const GRAVITY = 981
/** The solids fraction at which their pressure becomes infinite. */
export const PACKING_LIMIT = 0.67
const CONTACT = 0.5
const FRICTION = 0.5

/**
 * The force on the solids in a unit volume, for a unit of slip velocity: Ergun's law below a void
 * fraction of 0.8 and that of Wen and Yu above. Gidaspow, "Multiphase Flow and Fluidization", 1994,
 * as OpenFOAM cites it for `GidaspowErgunWenYu`.
 * The two are blended from 0.75 to 0.85, so that the sweeps cannot cycle across a jump.
 */
export function drag(materials: Materials, solids: number, slip: number): number {
  const { gasDensity, gasViscosity, particleDiameter } = materials
  const voidage = 1 - solids
  const viscous = (gasViscosity * solids) / (particleDiameter * particleDiameter)
  const inertial = (gasDensity * solids * slip) / particleDiameter
  const ergun = (150 * viscous * solids) / voidage + 1.75 * inertial
  if (voidage <= 0.75) return ergun
  const reynolds = (voidage * gasDensity * slip * particleDiameter) / gasViscosity
  const single =
    reynolds < 1000 ? 18 * viscous * (1 + 0.15 * reynolds ** 0.687) : 0.33 * inertial * voidage
  const share = Math.min(1, (voidage - 0.75) / 0.1)
  return share * single * voidage ** -2.65 + (1 - share) * ergun
}

/**
 * Johnson and Jackson's frictional pressure, Fr (e - e_min)^2 / (e_max - e)^5, in the form of
 * OpenFOAM's `JohnsonJackson`. With this e_max, the paper's bed rests at a void fraction near 0.4.
 */
export function solidsPressure(solids: number): number {
  if (solids <= CONTACT) return 0
  const gap = PACKING_LIMIT - solids
  if (gap <= 0) return Number.NaN
  return (FRICTION * (solids - CONTACT) * (solids - CONTACT)) / (gap * gap * gap * gap * gap)
}

/** The derivative of that pressure. */
export function solidsModulus(solids: number): number {
  if (solids <= CONTACT) return 0
  return solidsPressure(solids) * (2 / (solids - CONTACT) + 5 / (PACKING_LIMIT - solids))
}

/** The solids fraction that bears this pressure. */
export function solidsUnder(pressure: number): number {
  let low = CONTACT
  let high = PACKING_LIMIT
  while (high - low > 1e-14) {
    const middle = (low + high) / 2
    if (solidsPressure(middle) < pressure) low = middle
    else high = middle
  }
  return low
}
