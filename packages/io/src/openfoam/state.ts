import { type DataSource, InputError, withinFile } from '@subspan/core'
import { concatenate } from '../grid/join'
import { type FieldClass, FieldFile, spread } from './field-file'
import { headOf } from './header'
import type { PatchPiece } from './joined-topology'
import type { Mesh } from './mesh'
import type { StoredFile } from './stored-file'

const ZERO_INSIDE = /\binternalField\s+uniform[\s(]+(-?0[\s)]*)+;/

/** A field at one time, in one file for each rank. */
export class State {
  /** @param root - The case. */
  constructor(
    readonly time: number,
    readonly files: () => readonly StoredFile[],
    readonly mesh: () => Mesh | undefined,
    private readonly root?: DataSource,
  ) {}

  /** Of the first rank. */
  source(): DataSource {
    return this.files()[0].source
  }

  /** @param count - What a uniform field is spread over where there is no mesh. */
  internal(field: FieldClass, count = 1): Float64Array {
    const place = field.location === 'point' ? 'point' : 'cell'
    const files = this.files()
    const parts = files.map((file, rank) =>
      spread(
        new FieldFile(file, field, this.root).internal(),
        () => this.mesh()?.rankCount(place, rank) ?? count,
      ),
    )
    if (parts.length === 1) return parts[0]
    return withinFile(files[0].source.path, () =>
      this.knownMesh().topology.gather(place, parts, field.components),
    )
  }

  private knownMesh(): Mesh {
    const mesh = this.mesh()
    if (mesh) return mesh
    throw new InputError(`There is no mesh at time ${this.time}.`, { file: this.source().path })
  }

  /** Opens each rank's file at most once. */
  private withPatches(field: FieldClass): (rank: number) => FieldFile {
    const files = this.files()
    const opened: FieldFile[] = []
    return (rank) => {
      opened[rank] ??= new FieldFile(files[rank], field, this.root, true)
      return opened[rank]
    }
  }

  /** The values on some patches, one patch after another. */
  onPatches(field: FieldClass, names: readonly string[]): Float64Array {
    const { topology } = this.knownMesh()
    const fileOf = this.withPatches(field)
    const onPatch = (name: string): Float64Array => {
      const parts = (topology.patches().get(name) ?? []).map(({ rank, patch }) =>
        fileOf(rank).onPatch(patch, () => topology.ranks[rank].cellsBehind(patch)),
      )
      return topology.gatherPatch(name, parts, field.components)
    }
    return withinFile(this.source().path, () => concatenate(names.map(onPatch)))
  }

  /**
   * The patches that hold a field such as wallShearStress, which is zero inside the domain; none for
   * any other field. Such a file is small, and of others only the start is read.
   */
  holdingPatches(field: FieldClass): string[] {
    if (!ZERO_INSIDE.test(headOf(this.source()))) return []
    const { topology } = this.knownMesh()
    const fileOf = this.withPatches(field)
    const isZero = (numbers: Float64Array): boolean => numbers.every((number) => number === 0)
    if (!topology.ranks.every((_, rank) => isZero(fileOf(rank).internal().numbers))) return []
    const holds = ({ rank, patch }: PatchPiece): boolean => {
      const values = fileOf(rank).calculated(patch)
      return values !== undefined && !isZero(values.numbers)
    }
    return [...topology.patches()].filter(([, pieces]) => pieces.some(holds)).map(([name]) => name)
  }
}
