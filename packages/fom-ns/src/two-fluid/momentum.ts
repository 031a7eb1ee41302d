import type { FieldEquation } from '@subspan/core'
import { incompleteLu } from '@subspan/linalg'
import { fieldNorm, fivePoint } from '../segregated/five-point'
import type { Bed, Faces } from './bed'
import { drag, GRAVITY, solidsPressure } from './closures'

/** Below this solids fraction a brake, in g/(cm^3 s), brings the absent solids to rest. */
const DILUTE = 0.01
const BRAKE = 2
/** In cm/s: corrections to a field at rest are measured against this. */
const SLOW = 0.01

/**
 * The solids fraction and the drag on each face. The harmonic mean leaves no solids on the face
 * above the bed, where they would fall for ever and load the gas.
 */
function updateFaces(
  { grid, materials, voidage, axes }: Bed,
  faces: Faces,
  state: Float64Array,
): void {
  const { nx, ny } = grid
  const other = axes[faces.vertical ? 0 : 1]
  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      const last = faces.vertical ? j === ny - 1 : i === nx - 1
      const near = 1 - state[voidage.offset + cell]
      const far = last ? 0 : 1 - state[voidage.offset + cell + faces.stride]
      const solids = near > 1e-12 && far > 1e-12 ? (2 * near * far) / (near + far) : 0
      faces.fraction[cell] = solids
      faces.drag[cell] = 0
      if (solids === 0) continue
      const along = state[faces.gas.offset + cell] - state[faces.solids.offset + cell]
      const across =
        crossVelocity(state, other.gas.offset, faces, other, i, j, cell) -
        crossVelocity(state, other.solids.offset, faces, other, i, j, cell)
      faces.drag[cell] = drag(materials, solids, Math.sqrt(along * along + across * across))
    }
  }
}

/** The other component of a velocity at an inner face: the mean of the nearest four, or two. */
function crossVelocity(
  state: Float64Array,
  offset: number,
  faces: Faces,
  other: Faces,
  i: number,
  j: number,
  cell: number,
): number {
  const at = offset + cell
  const beyond = state[at] + state[at + faces.stride]
  if (faces.vertical ? i === 0 : j === 0) return faces.vertical ? beyond / 4 : beyond / 2
  return (beyond + state[at - other.stride] + state[at - other.stride + faces.stride]) / 4
}

/**
 * e rho Dw/Dt = -e grad p + mu lap w + beta (w_other - w) for one component of one phase, with
 * upwind convection and free slip. The solids also feel their own pressure and their buoyant
 * weight. Cizmas et al., eqs. (2), (5) and (6). The gas equation must be assembled first.
 */
export function momentumEquation(bed: Bed, faces: Faces, phase: 'gas' | 'solids'): FieldEquation {
  const { grid, materials, previous, inflow } = bed
  const { nx, ny, dx, dy } = grid
  const { vertical, stride, spacing } = faces
  const isGas = phase === 'gas'
  const field = faces[phase]
  const own = field.offset
  const partner = (isGas ? faces.solids : faces.gas).offset
  const other = bed.axes[vertical ? 0 : 1]
  const cross = other[phase].offset
  const pressure = bed.pressure.offset
  const voidage = bed.voidage.offset
  const mobility = isGas ? faces.gasMobility : faces.solidsMobility
  const density = isGas ? materials.gasDensity : materials.particleDensity
  const viscosity = isGas ? materials.gasViscosity : materials.solidsViscosity
  const weight = vertical ? (materials.particleDensity - materials.gasDensity) * GRAVITY : 0
  const [perDx, perDy, perSpacing] = [1 / dx, 1 / dy, 1 / spacing]
  const [viscousX, viscousY] = [viscosity / (dx * dx), viscosity / (dy * dy)]
  const { matrix, centre, residual } = fivePoint(grid)
  const { values, rowStart } = matrix

  function assembleFace(state: Float64Array, i: number, j: number, cell: number): void {
    const outlet = vertical && j === ny - 1
    const solids = faces.fraction[cell]
    const beta = faces.drag[cell]
    const share = isGas ? 1 - solids : solids
    const mass = share * density
    const at = own + cell
    const here = state[at]
    const sideways =
      outlet || share === 0 ? 0 : crossVelocity(state, cross, faces, other, i, j, cell)
    const flowX = mass * (vertical ? sideways : here) * perDx
    const flowY = mass * (vertical ? here : sideways) * perDy
    const west = i > 0 || !vertical ? viscousX + Math.max(flowX, 0) : 0
    const east = i < nx - 1 ? viscousX - Math.min(flowX, 0) : 0
    const south = j > 0 || vertical ? viscousY + Math.max(flowY, 0) : 0
    const north = j < ny - 1 ? viscousY - Math.min(flowY, 0) : 0
    const inertia = mass * bed.inverseStep
    let diagonal = inertia + west + east + south + north
    let force = inertia * previous[at] - diagonal * here + beta * (state[partner + cell] - here)

    if (i > 0) {
      values[centre[cell] - 1] = -west
      force += west * state[at - 1]
    }
    if (i < nx - 1) {
      values[centre[cell] + 1] = -east
      force += east * state[at + 1]
    }
    if (j > 0) {
      values[rowStart[cell]] = -south
      force += south * state[at - nx]
    } else if (isGas) {
      force += (south * inflow[i]) / share
    }
    if (j < ny - 1) {
      values[rowStart[cell + 1] - 1] = -north
      force += north * state[at + nx]
    }

    const beyond = outlet ? -state[pressure + cell] : state[pressure + cell + stride]
    force -= share * (beyond - state[pressure + cell]) * perSpacing
    if (isGas) {
      diagonal += beta
    } else {
      const brake = solids < DILUTE ? BRAKE * (1 - solids / DILUTE) : 0
      const contact =
        solidsPressure(1 - state[voidage + cell + stride]) -
        solidsPressure(1 - state[voidage + cell])
      force -= contact * perSpacing + solids * weight + brake * here
      // Moving solids displace gas, which multiplies their drag; the sweeps diverge without this.
      diagonal += brake + beta / ((1 - solids) * (1 - solids))
      // So they do at the surface unless they foresee the weight of the solids that rise through it.
      const jump = Math.max(0, state[voidage + cell + stride] - state[voidage + cell])
      diagonal += (2 * weight * jump * perSpacing) / bed.inverseStep
    }
    values[centre[cell]] = diagonal
    residual[cell] = force
    mobility[cell] = 1 / diagonal
  }

  function assemble(state: Float64Array): 'rebuilt' {
    if (isGas) updateFaces(bed, faces, state)
    for (let j = 0, cell = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        const isWall = vertical ? j === ny - 1 && !isGas : i === nx - 1
        if (isWall) {
          values[centre[cell]] = 1
          residual[cell] = -state[own + cell]
        } else {
          assembleFace(state, i, j, cell)
        }
      }
    }
    return 'rebuilt'
  }

  return {
    field,
    matrix,
    residual,
    assemble,
    magnitude: (state) => fieldNorm(field, state) + SLOW * Math.sqrt(grid.count),
    // Inertia and drag dominate the diagonal, so incomplete factors are as good as exact ones.
    solver: incompleteLu(matrix),
  }
}
