import type { FieldEquation } from '@subspan/core'
import { type FivePoint, fieldNorm, fivePoint } from '../segregated/five-point'
import type { Bed, Faces } from './bed'
import { solidsModulus } from './closures'

/** The cells that have a neighbour on their far side. */
function innerFaces({ grid }: Bed, { vertical }: Faces): Int32Array {
  const { nx, count } = grid
  const cells = new Int32Array(count).map((_, cell) => cell)
  return cells.filter((cell) => (vertical ? cell + nx < count : cell % nx < nx - 1))
}

/** Adds a face that carries `flux + near x_cell - far x_next` out of a cell and into the next. */
function addFace(
  system: FivePoint,
  faces: Faces,
  cell: number,
  flux: number,
  near: number,
  far: number,
): void {
  const { centre, residual } = system
  const { values, rowStart } = system.matrix
  const next = cell + faces.stride
  values[centre[cell]] += near
  values[centre[next]] += far
  values[faces.vertical ? rowStart[cell + 1] - 1 : centre[cell] + 1] = -far
  values[faces.vertical ? rowStart[next] : centre[next] - 1] = -near
  residual[cell] -= flux
  residual[next] += flux
}

/** The solids fraction that a face carries, from upwind. */
function carried({ voidage }: Bed, faces: Faces, state: Float64Array, cell: number): number {
  const upwind = state[faces.solids.offset + cell] >= 0 ? cell : cell + faces.stride
  return 1 - state[voidage.offset + upwind]
}

/** Makes the volume flux of gas and solids together free of divergence; Cizmas et al., eqs. (7)-(9). */
export function pressureCorrection(bed: Bed): FieldEquation {
  const { grid, axes, inflow, pressure: field } = bed
  const { nx, count, dy } = grid
  const system = fivePoint(grid)
  const { matrix, centre, residual } = system
  const inner = axes.map((faces) => innerFaces(bed, faces))
  const rising = axes[1]

  function assembleAxis(faces: Faces, cells: Int32Array, state: Float64Array): void {
    const perSpacing = 1 / faces.spacing
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k]
      const solids = faces.fraction[cell]
      const gas = 1 - solids
      const flux =
        gas * state[faces.gas.offset + cell] +
        carried(bed, faces, state, cell) * state[faces.solids.offset + cell]
      const mobility =
        gas * gas * faces.gasMobility[cell] + solids * solids * faces.solidsMobility[cell]
      const conductance = mobility * perSpacing * perSpacing
      addFace(system, faces, cell, flux * perSpacing, conductance, conductance)
    }
  }

  function correctAxis(
    faces: Faces,
    cells: Int32Array,
    correction: Float64Array,
    out: Float64Array,
  ): void {
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k]
      const push = (correction[cell] - correction[cell + faces.stride]) / faces.spacing
      out[faces.gas.offset + cell] += (1 - faces.fraction[cell]) * faces.gasMobility[cell] * push
      out[faces.solids.offset + cell] += faces.fraction[cell] * faces.solidsMobility[cell] * push
    }
  }

  return {
    field,
    matrix,
    residual,
    assemble(state) {
      matrix.values.fill(0)
      residual.fill(0)
      for (let axis = 0; axis < 2; axis++) assembleAxis(axes[axis], inner[axis], state)
      for (let i = 0, top = count - nx; i < nx; i++, top++) {
        residual[i] += inflow[i] / dy
        residual[top] -= state[rising.gas.offset + top] / dy
        matrix.values[centre[top]] += (2 * rising.gasMobility[top]) / (dy * dy)
      }
      return 'rebuilt'
    },
    // No less than 1 g/(cm s^2) in each cell, for a bed without flow.
    magnitude: (state) => fieldNorm(field, state) + Math.sqrt(count),
    coupling: {
      fields: axes.flatMap(({ gas, solids }) => [gas, solids]),
      add(correction, out) {
        for (let axis = 0; axis < 2; axis++) correctAxis(axes[axis], inner[axis], correction, out)
        for (let top = count - nx; top < count; top++)
          out[rising.gas.offset + top] += (2 * rising.gasMobility[top] * correction[top]) / dy
      },
    },
  }
}

/**
 * Continuity of the solids, with the velocity that a change of their pressure adds; Cizmas et al.,
 * eq. (10). Every face takes from one cell what it gives the next, so each correction keeps the mass.
 */
export function fractionCorrection(bed: Bed): FieldEquation {
  const { grid, axes, previous, voidage: field } = bed
  const system = fivePoint(grid)
  const { matrix, centre, residual } = system
  const inner = axes.map((faces) => innerFaces(bed, faces))
  const modulus = new Float64Array(grid.count)

  function assembleAxis(faces: Faces, cells: Int32Array, state: Float64Array): void {
    const perSpacing = 1 / faces.spacing
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k]
      const rate = state[faces.solids.offset + cell] * perSpacing
      const solids = carried(bed, faces, state, cell)
      const yielding = solids * faces.solidsMobility[cell] * perSpacing * perSpacing
      const near = Math.max(rate, 0) + yielding * modulus[cell]
      const far = Math.max(-rate, 0) + yielding * modulus[cell + faces.stride]
      // The unknown is the void fraction, which solids lower as they arrive.
      addFace(system, faces, cell, -solids * rate, near, far)
    }
  }

  function correctAxis(
    faces: Faces,
    cells: Int32Array,
    correction: Float64Array,
    out: Float64Array,
  ): void {
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k]
      const next = cell + faces.stride
      const push = modulus[next] * correction[next] - modulus[cell] * correction[cell]
      out[faces.solids.offset + cell] += (faces.solidsMobility[cell] * push) / faces.spacing
    }
  }

  return {
    field,
    matrix,
    residual,
    assemble(state) {
      for (let cell = 0; cell < grid.count; cell++) {
        const at = field.offset + cell
        modulus[cell] = solidsModulus(1 - state[at])
        matrix.values[centre[cell]] = bed.inverseStep
        residual[cell] = (previous[at] - state[at]) * bed.inverseStep
      }
      for (let axis = 0; axis < 2; axis++) assembleAxis(axes[axis], inner[axis], state)
      return 'rebuilt'
    },
    magnitude: () => Math.sqrt(grid.count),
    coupling: {
      fields: axes.map(({ solids }) => solids),
      add(correction, out) {
        for (let axis = 0; axis < 2; axis++) correctAxis(axes[axis], inner[axis], correction, out)
      },
    },
  }
}
