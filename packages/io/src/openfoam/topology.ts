import { type DataSource, InputError, lazy } from '@subspan/core'
import { damaged } from '../limits'
import { Dictionary } from './dictionary'
import type { FoamFile } from './foam-file'
import { readDictionaryList } from './parser'
import type { StoredFile } from './stored-file'

export interface Patch {
  readonly name: string
  readonly type: string
  readonly groups: readonly string[]
  /** Its first face. */
  readonly start: number
  readonly size: number
  /** Of a patch between two ranks: the other rank. */
  readonly neighbourRank?: number
  /** The patch of the undecomposed mesh that its faces belong to, if any. */
  readonly wholeName?: string
}

/** How faces join points into cells. The faces with a neighbour come first. */
export interface Connectivity {
  /** Face f has `corners[start[f]]` up to `start[f + 1]`, so that its normal leaves its owner. */
  readonly start: Int32Array
  readonly corners: Int32Array
  readonly owner: Int32Array
  readonly neighbour: Int32Array
  readonly cellCount: number
}

export function inconsistent(folder: DataSource): InputError {
  return damaged('The points, faces and cells of the mesh do not match.').with({
    file: folder.path,
  })
}

/** One more than the largest index; infinite if one is negative. */
export function indexBound(indices: Int32Array): number {
  let largest = -1
  let signs = 0
  for (let i = 0; i < indices.length; i++) {
    signs |= indices[i]
    if (indices[i] > largest) largest = indices[i]
  }
  return signs < 0 ? Number.POSITIVE_INFINITY : largest + 1
}

type Faces = Pick<Connectivity, 'start' | 'corners'>

function readFaces(stored: StoredFile): Faces {
  if (stored.header().className !== 'faceCompactList') return stored.read(readFaceList)
  const [start, corners] =
    stored.packedLists([4, 4])?.map((buffer) => new Int32Array(buffer)) ??
    stored.read((file) => [file.labels(), file.labels()])
  return { start: start.length > 0 ? start : new Int32Array(1), corners }
}

/** Each face as a list of its own. */
function readFaceList(file: FoamFile): Faces {
  const start = new Int32Array(file.claim(file.count()) + 1)
  let corners = new Int32Array(4 * start.length)
  if (start.length > 1) file.expect('(')
  for (let face = 1; face < start.length; face++) {
    const packed = file.header.isBinary ? file.labels() : undefined
    const first = start[face - 1]
    const end = first + (packed ? packed.length : file.claim(file.label()))
    if (end > corners.length) {
      const filled = corners
      corners = new Int32Array(2 * end)
      corners.set(filled)
    }
    if (packed) corners.set(packed, first)
    else file.readLabels(corners, first, end)
    start[face] = end
  }
  return { start, corners: corners.subarray(0, start.at(-1)) }
}

function patchOf(name: string, entry: Dictionary): Patch {
  const [type = 'patch'] = entry.words('type')
  const [start, size] = [entry.number('startFace'), entry.number('nFaces')]
  if (![start, size].every((count) => count >= 0 && count === (count | 0)))
    throw damaged(`The patch "${name}" has no range of faces.`)
  // A patch of any special type is also in the group of that name.
  const groups = [...entry.words('inGroups'), ...(type === 'patch' ? [] : [type])]
  if (!type.startsWith('processor')) return { name, type, groups, start, size, wholeName: name }
  const [neighbourRank, wholeName] = [entry.number('neighbProcNo'), entry.words('referPatch')[0]]
  return { name, type, groups, start, size, neighbourRank, wholeName }
}

/** A `polyMesh` folder of one rank, apart from its points. Only what is small is kept. */
export class RankTopology {
  constructor(
    readonly folder: DataSource,
    readonly find: (name: string) => StoredFile | undefined,
  ) {}

  file(name: string): StoredFile {
    const stored = this.find(name)
    if (stored) return stored
    throw new InputError(`The mesh has no file "${name}".`, { file: this.folder.path })
  }

  labels(name: string): Int32Array {
    const stored = this.file(name)
    const [packed] = stored.packedLists([4]) ?? []
    return packed ? new Int32Array(packed) : stored.read((file) => file.labels())
  }

  readonly patches = lazy((): readonly Patch[] => {
    const stored = this.find('boundary')
    if (!stored) return []
    return [...readDictionaryList(stored).entries].flatMap(([name, entry]) =>
      entry instanceof Dictionary ? [patchOf(name, entry)] : [],
    )
  })

  /** OpenFOAM notes it in the header of `owner`, which spares reading the mesh. */
  readonly cellCount = lazy((): number => {
    const owner = this.file('owner')
    const noted = Number(/\bnCells:\s*(\d+)/.exec(owner.header().note)?.[1])
    return noted <= owner.source.size ? noted : this.sides().cellCount
  })

  sides(): Pick<Connectivity, 'owner' | 'neighbour' | 'cellCount'> {
    const [owner, padded] = [this.labels('owner'), this.labels('neighbour')]
    // Old versions and some converters give the boundary faces the neighbour -1.
    const neighbour = padded.subarray(0, padded.findLastIndex((cell) => cell !== -1) + 1)
    const cellCount = Math.max(indexBound(owner), indexBound(neighbour))
    if (cellCount > owner.length || neighbour.length > owner.length) throw inconsistent(this.folder)
    return { owner, neighbour, cellCount }
  }

  connectivity(): Connectivity {
    const { start, corners } = readFaces(this.file('faces'))
    const sides = this.sides()
    let isSound = start.length === sides.owner.length + 1 && sides.cellCount === this.cellCount()
    for (let face = 1; face < start.length; face++) isSound &&= start[face] > start[face - 1]
    if (!isSound || start[0] !== 0 || start.at(-1) !== corners.length)
      throw inconsistent(this.folder)
    return { start, corners, ...sides }
  }

  /** The part of a list over all faces that lies on each patch. */
  byPatch(name: string): Map<Patch, Int32Array> {
    const labels = this.labels(name)
    if (this.patches().some(({ start, size }) => start + size > labels.length))
      throw inconsistent(this.folder)
    return new Map(
      this.patches().map((patch) => [patch, labels.slice(patch.start, patch.start + patch.size)]),
    )
  }

  private readonly owners = lazy(() => this.byPatch('owner'))

  /** The cell behind each face of one of its patches. */
  cellsBehind(patch: Patch): Int32Array {
    return this.owners().get(patch) ?? new Int32Array()
  }
}
