import { createHash } from 'node:crypto'
import { InputError, lazy, type ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { surfaceGrid, volumeGrid } from './cells'
import { cellVolumes, faceAreas } from './geometry'
import type { Place, Topology } from './joined-topology'
import type { StoredFile } from './stored-file'
import { type Connectivity, inconsistent } from './topology'

function equal(a: Int32Array, b: Int32Array): boolean {
  return a.length === b.length && a.every((index, k) => index === b[k])
}

function readPoints(stored: StoredFile): Float64Array {
  const [packed] = stored.packedLists([3 * 8]) ?? []
  return packed ? new Float64Array(packed) : stored.read((file) => file.list(3))
}

/** A mesh at one time: a topology, and each rank's file of points. */
export class Mesh {
  private readonly agreements = new Map<Topology, boolean>()

  /** @param isConstant - Whether all of it lies in `constant`. */
  constructor(
    readonly topology: Topology,
    private readonly pointFiles: readonly StoredFile[],
    readonly isConstant: boolean,
  ) {}

  private readonly pointCounts = lazy(() =>
    this.pointFiles.map((stored) => stored.read((file) => file.claim(file.count()))),
  )

  count(place: Place): number {
    if (place === 'cell') return this.topology.cellCount()
    return this.topology.pointCount() ?? this.pointCounts().reduce((a, b) => a + b)
  }

  rankCount(place: Place, rank: number): number {
    return place === 'cell' ? this.topology.ranks[rank].cellCount() : this.pointCounts()[rank]
  }

  private read(): { connectivity: Connectivity; points: Matrix } {
    const parts = this.pointFiles.map(readPoints)
    const xyz = this.topology.gather('point', parts, 3)
    const connectivity = this.topology.connectivity(parts.map(({ length }) => length / 3))
    return { connectivity, points: matrix(3, xyz.length / 3, xyz) }
  }

  private facesOf(patches: readonly string[], { owner }: Connectivity): Int32Array {
    const faces = patches.flatMap((name) => {
      if (!this.topology.patches().has(name))
        throw new InputError(`The mesh has no patch "${name}".`)
      const own = this.topology.patchFaces(name)
      if (own.length !== this.topology.patchSize(name) || own.some((face) => !(face in owner)))
        throw inconsistent(this.topology.ranks[0].folder)
      return [...own]
    })
    return Int32Array.from(faces)
  }

  /**
   * Of the cells, or of the faces of some patches.
   *
   * @param moved - In place of its own points.
   */
  grid(patches?: readonly string[], moved?: Matrix): ViewGrid {
    const { connectivity, points: own } = this.read()
    const points = moved ?? own
    if (!patches) return volumeGrid(connectivity, points)
    return surfaceGrid(connectivity, points, this.facesOf(patches, connectivity))
  }

  /** The volumes of the cells, or the areas of the faces of some patches. */
  sizes(patches?: readonly string[]): Float64Array {
    const { connectivity, points } = this.read()
    if (!patches) return cellVolumes(connectivity, points.data)
    return faceAreas(connectivity, points.data, this.facesOf(patches, connectivity))
  }

  /** Whether the two number the same cells and faces alike. */
  isNumberedAs(other: Mesh): boolean {
    if (other.topology === this.topology) return true
    const known = this.agreements.get(other.topology)
    if (known !== undefined) return known
    const [ours, theirs] = [this, other].map((mesh) =>
      mesh.topology.connectivity(mesh.pointCounts()),
    )
    const agrees = equal(ours.owner, theirs.owner) && equal(ours.neighbour, theirs.neighbour)
    this.agreements.set(other.topology, agrees)
    return agrees
  }

  /** Equal for meshes in the same files. It reads nothing. */
  place(): string {
    return `${this.pointFiles[0].source.path}\n${this.topology.ranks[0].file('faces').source.path}`
  }

  /** Equal for meshes whose files have the same content. */
  checksum(): string {
    const names = this.topology.fileNames()
    const files = this.topology.ranks.flatMap((rank) =>
      names.flatMap((name) => rank.find(name) ?? []),
    )
    const checksums = [...this.pointFiles, ...files].map((file) => file.checksum())
    return createHash('sha1').update(checksums.join()).digest('base64')
  }
}
