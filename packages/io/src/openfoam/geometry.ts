import type { Connectivity } from './topology'

/**
 * Writes a face's area vector S to `out[0..2]` and its centre c to `out[3..5]`. As in OpenFOAM, the
 * face is a fan of triangles about the mean of its corners, and c is the mean of their centres,
 * weighted by area.
 */
function measureFace(mesh: Connectivity, xyz: Float64Array, face: number, out: Float64Array): void {
  const { corners } = mesh
  const first = mesh.start[face]
  const end = mesh.start[face + 1]
  let mx = 0
  let my = 0
  let mz = 0
  for (let k = first; k < end; k++) {
    mx += xyz[3 * corners[k]] / (end - first)
    my += xyz[3 * corners[k] + 1] / (end - first)
    mz += xyz[3 * corners[k] + 2] / (end - first)
  }
  for (let k = 0; k < 6; k++) out[k] = 0
  let total = 0
  for (let k = first; k < end; k++) {
    const a = 3 * corners[k]
    const b = 3 * corners[k + 1 < end ? k + 1 : first]
    const ax = xyz[a] - mx
    const ay = xyz[a + 1] - my
    const az = xyz[a + 2] - mz
    const bx = xyz[b] - mx
    const by = xyz[b + 1] - my
    const bz = xyz[b + 2] - mz
    const sx = (ay * bz - az * by) / 2
    const sy = (az * bx - ax * bz) / 2
    const sz = (ax * by - ay * bx) / 2
    const area = Math.sqrt(sx * sx + sy * sy + sz * sz)
    out[0] += sx
    out[1] += sy
    out[2] += sz
    out[3] += area * (ax + bx)
    out[4] += area * (ay + by)
    out[5] += area * (az + bz)
    total += area
  }
  const scale = total > 0 ? 1 / (3 * total) : 0
  out[3] = mx + scale * out[3]
  out[4] = my + scale * out[4]
  out[5] = mz + scale * out[5]
}

export function faceAreas(mesh: Connectivity, xyz: Float64Array, faces: Int32Array): Float64Array {
  const measures = new Float64Array(6)
  return Float64Array.from(faces, (face) => {
    measureFace(mesh, xyz, face, measures)
    return Math.hypot(measures[0], measures[1], measures[2])
  })
}

/**
 * By the divergence theorem, V = sum (c - o) . S / 3 over a cell's faces, with o a corner of the
 * cell, which keeps the terms small.
 */
export function cellVolumes(mesh: Connectivity, xyz: Float64Array): Float64Array {
  const { start, corners, owner, neighbour } = mesh
  const volumes = new Float64Array(mesh.cellCount)
  const origins = new Int32Array(volumes.length).fill(-1)
  const measures = new Float64Array(6)

  function addPyramid(cell: number, face: number, sign: number): void {
    if (origins[cell] < 0) origins[cell] = corners[start[face]]
    for (let axis = 0; axis < 3; axis++) {
      const height = measures[3 + axis] - xyz[3 * origins[cell] + axis]
      volumes[cell] += (sign * height * measures[axis]) / 3
    }
  }

  for (let face = 0; face < owner.length; face++) {
    measureFace(mesh, xyz, face, measures)
    addPyramid(owner[face], face, 1)
    if (face < neighbour.length) addPyramid(neighbour[face], face, -1)
  }
  return volumes
}
