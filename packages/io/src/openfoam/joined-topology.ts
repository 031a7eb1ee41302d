import { InputError, lazy } from '@subspan/core'
import { concatenate } from '../grid/join'
import { allocate } from '../limits'
import { joinPieces } from './join-pieces'
import {
  type Connectivity,
  inconsistent,
  indexBound,
  type Patch,
  type RankTopology,
} from './topology'

export type Place = 'cell' | 'point'

/** What one rank holds of a patch. */
export interface PatchPiece {
  readonly rank: number
  readonly patch: Patch
}

const ADDRESSING = ['cellProcAddressing', 'pointProcAddressing', 'faceProcAddressing']

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0)
}

function range(start: number, count: number): Int32Array {
  return new Int32Array(count).map((_, k) => start + k)
}

/** Puts each of the `values` at its index in `out`. */
function scatter(
  values: Float64Array,
  at: Int32Array,
  components: number,
  out: Float64Array,
): void {
  if (values.length !== at.length * components)
    throw new InputError(
      `A rank has ${values.length / components} values for ${at.length} places.`,
      {
        fix: 'Its fields and its mesh come from different decompositions.',
      },
    )
  for (let i = 0; i < at.length; i++) {
    for (let k = 0; k < components; k++) out[at[i] * components + k] = values[i * components + k]
  }
}

/**
 * The ranks of a mesh as one, without its points; a serial mesh has one rank. Cells, points and faces
 * take their undecomposed order from the addressing files. Without those the ranks follow one
 * another, and the points and faces between them stay double.
 */
export class Topology {
  constructor(readonly ranks: readonly RankTopology[]) {}

  private mismatch(): InputError {
    return new InputError('The ranks do not make up one mesh.', {
      file: this.ranks[0].folder.path,
      fix: 'A processor folder is missing, or left from another decomposition.',
    })
  }

  /** Addressing of the wrong length is left from before the mesh was refined. */
  private readonly cellAddresses = lazy((): Int32Array[] | undefined => {
    const { ranks } = this
    if (ranks.length === 1 || !ranks.every((rank) => ADDRESSING.every(rank.find))) return undefined
    const addresses = ranks.map((rank) => rank.labels('cellProcAddressing'))
    if (addresses.some(({ length }, r) => length !== ranks[r].cellCount())) return undefined
    if (this.coveredCount(addresses) !== this.cellCount()) throw this.mismatch()
    return addresses
  })

  private readonly pointAddresses = lazy((): Int32Array[] | undefined =>
    this.isAddressed() ? this.ranks.map((rank) => rank.labels('pointProcAddressing')) : undefined,
  )

  /** How many places the addresses reach; they must leave no gap. */
  private coveredCount(addresses: readonly Int32Array[]): number {
    const count = Math.max(...addresses.map(indexBound))
    if (count > sum(addresses.map(({ length }) => length))) throw this.mismatch()
    const isReached = new Uint8Array(count)
    for (const own of addresses) for (let i = 0; i < own.length; i++) isReached[own[i]] = 1
    if (isReached.includes(0)) throw this.mismatch()
    return count
  }

  private isAddressed(): boolean {
    return this.cellAddresses() !== undefined
  }

  /** The names of each rank's files that define it. */
  fileNames(): string[] {
    return ['faces', 'owner', 'neighbour', 'boundary', ...(this.isAddressed() ? ADDRESSING : [])]
  }

  cellCount(): number {
    return sum(this.ranks.map((rank) => rank.cellCount()))
  }

  /** Undefined if it is the sum of the ranks' points. */
  readonly pointCount = lazy((): number | undefined => {
    const addresses = this.pointAddresses()
    return addresses && this.coveredCount(addresses)
  })

  /** One list from those of the ranks. */
  gather(place: Place, parts: readonly Float64Array[], components: number): Float64Array {
    const addresses = place === 'cell' ? this.cellAddresses() : this.pointAddresses()
    if (!addresses) return concatenate(parts)
    const out = allocate(
      components * ((place === 'point' && this.pointCount()) || this.cellCount()),
    )
    for (const [r, part] of parts.entries()) scatter(part, addresses[r], components, out)
    return out
  }

  /** The patches of the undecomposed mesh, each with its pieces on the ranks. */
  readonly patches = lazy((): Map<string, PatchPiece[]> => {
    const patches = new Map<string, PatchPiece[]>()
    for (const [rank, topology] of this.ranks.entries()) {
      for (const patch of topology.patches()) {
        if (patch.wholeName === undefined) continue
        if (!patches.has(patch.wholeName)) patches.set(patch.wholeName, [])
        if (patch.size > 0) patches.get(patch.wholeName)?.push({ rank, patch })
      }
    }
    return patches
  })

  patchSize(name: string): number {
    return sum((this.patches().get(name) ?? []).map(({ patch }) => patch.size))
  }

  private readonly patchAddresses = lazy(() =>
    this.ranks.map((rank) => rank.byPatch('faceProcAddressing')),
  )

  /** One list from those of a patch's pieces. */
  gatherPatch(name: string, parts: readonly Float64Array[], components: number): Float64Array {
    if (!this.isAddressed() || parts.length === 0) return concatenate(parts)
    const faces = (this.patches().get(name) ?? []).map(
      ({ rank, patch }) => this.patchAddresses()[rank].get(patch)?.map(Math.abs) ?? range(0, 0),
    )
    const first = Math.min(...faces.map((own) => own.reduce((a, b) => Math.min(a, b))))
    const addresses = faces.map((own) => own.map((face) => face - first))
    const out = allocate(components * this.coveredCount(addresses))
    for (const [k, part] of parts.entries()) scatter(part, addresses[k], components, out)
    return out
  }

  /** Where a patch's faces are in `connectivity()`, in the order of `gatherPatch`. */
  patchFaces(name: string): Int32Array {
    const parts = (this.patches().get(name) ?? []).map(({ rank, patch }) => {
      const { start, size } = patch
      return Float64Array.from(this.faceAddresses(rank).subarray(start, start + size))
    })
    return Int32Array.from(this.gatherPatch(name, parts, 1), (face) => Math.abs(face) - 1)
  }

  /** Counted from 1, and negative where the rank holds the face the other way round. */
  private faceAddresses(rank: number): Int32Array {
    if (this.isAddressed()) return this.ranks[rank].labels('faceProcAddressing')
    const counts = this.faceCounts()
    const [inner, outer] = [counts.map(([inner]) => inner), counts.map(([, outer]) => outer)]
    const addresses = new Int32Array(inner[rank] + outer[rank])
    addresses.set(range(1 + sum(inner.slice(0, rank)), inner[rank]))
    addresses.set(range(1 + sum(inner) + sum(outer.slice(0, rank)), outer[rank]), inner[rank])
    return addresses
  }

  /** Of each rank: its faces with a neighbour, and its others. */
  private readonly faceCounts = lazy(() =>
    this.ranks.map((rank) => {
      const { owner, neighbour } = rank.sides()
      return [neighbour.length, owner.length - neighbour.length]
    }),
  )

  /** @param pointCounts - Of each rank. */
  connectivity(pointCounts: readonly number[]): Connectivity {
    const parts = this.ranks.map((rank, r) => {
      const part = rank.connectivity()
      if (indexBound(part.corners) > pointCounts[r]) throw inconsistent(rank.folder)
      return part
    })
    if (parts.length === 1) return parts[0]
    const cellCounts = parts.map(({ cellCount }) => cellCount)
    const inTurn = (counts: readonly number[], r: number): Int32Array =>
      range(sum(counts.slice(0, r)), counts[r])
    const pieces = parts.map((part, r) => ({
      ...part,
      cells: this.cellAddresses()?.[r] ?? inTurn(cellCounts, r),
      points: this.pointAddresses()?.[r] ?? inTurn(pointCounts, r),
      faces: this.faceAddresses(r),
    }))
    const joined = joinPieces(pieces)
    if (!joined) throw this.mismatch()
    return joined
  }
}
