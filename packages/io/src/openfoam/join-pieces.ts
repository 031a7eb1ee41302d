import { type Connectivity, indexBound } from './topology'

/** One rank's mesh, with the place of each of its cells, points and faces in the whole. */
export interface Piece extends Connectivity {
  readonly cells: Int32Array
  readonly points: Int32Array
  /** Counted from 1, and negative where the rank holds the face the other way round. */
  readonly faces: Int32Array
}

/** The cells on the two sides of each face; -1 where there is none. */
function joinSides(pieces: readonly Piece[], faceCount: number): [Int32Array, Int32Array] {
  const [front, back] = [new Int32Array(faceCount).fill(-1), new Int32Array(faceCount).fill(-1)]
  for (const { faces, cells, owner, neighbour } of pieces) {
    for (let f = 0; f < faces.length; f++) {
      const face = Math.abs(faces[f]) - 1
      const near = faces[f] > 0 ? front : back
      const far = faces[f] > 0 ? back : front
      near[face] = cells[owner[f]]
      if (f < neighbour.length) far[face] = cells[neighbour[f]]
    }
  }
  return [front, back]
}

/** A face that is turned round keeps its first corner, as in OpenFOAM. */
function placeCorners(piece: Piece, start: Int32Array, corners: Int32Array): void {
  const { faces, points } = piece
  for (let f = 0; f < faces.length; f++) {
    const first = piece.start[f]
    const size = piece.start[f + 1] - first
    const at = start[Math.abs(faces[f]) - 1]
    for (let k = 0; k < size; k++)
      corners[at + k] = points[piece.corners[first + (faces[f] > 0 ? k : (size - k) % size)]]
  }
}

/** The mesh that the pieces were cut from; undefined if they make up none. */
export function joinPieces(pieces: readonly Piece[]): Connectivity | undefined {
  if (pieces.some(({ faces, owner }) => faces.length !== owner.length)) return undefined
  const faceCount = Math.max(...pieces.map(({ faces }) => indexBound(faces.map(Math.abs)))) - 1
  if (!(faceCount >= 0 && faceCount <= pieces.reduce((sum, { faces }) => sum + faces.length, 0)))
    return undefined
  const [owner, back] = joinSides(pieces, faceCount)
  const neighbour = back.subarray(0, back.findLastIndex((cell) => cell >= 0) + 1)
  if (owner.includes(-1) || neighbour.includes(-1)) return undefined
  const start = new Int32Array(faceCount + 1)
  for (const { faces, start: own } of pieces) {
    for (let f = 0; f < faces.length; f++) start[Math.abs(faces[f])] = own[f + 1] - own[f]
  }
  if (start[0] !== 0) return undefined
  for (let face = 0; face < faceCount; face++) start[face + 1] += start[face]
  const corners = new Int32Array(start[faceCount])
  for (const piece of pieces) placeCorners(piece, start, corners)
  const cellCount = pieces.reduce((sum, piece) => sum + piece.cellCount, 0)
  return { start, corners, owner, neighbour, cellCount }
}
