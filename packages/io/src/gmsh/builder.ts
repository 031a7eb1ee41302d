import type { Mesh } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { damaged } from '../limits'
import { ELEMENT_TYPES, type ElementType } from './element-types'

export interface GrowingBlock extends ElementType {
  readonly tags: readonly number[]
  /** The file's node numbers. */
  readonly nodes: number[]
  readonly ids: number[]
}

export function elementType(type: number): ElementType {
  const known = ELEMENT_TYPES.get(type)
  if (!known) throw damaged(`Gmsh has no element type ${type} with a fixed number of nodes.`)
  return known
}

/** Collects nodes and elements under the file's numbers, which may have gaps and any order. */
export class MeshBuilder {
  readonly pointOf = new Map<number, number>()
  readonly tagNames: Mesh['tagNames'][number][] = []
  private readonly coordinates: number[] = []
  private readonly blocks = new Map<string, GrowingBlock>()

  addNode(id: number, x: number, y: number, z: number): void {
    if (!Number.isFinite(x + y + z)) throw damaged(`Node ${id} lies at (${x}, ${y}, ${z}).`)
    if (this.pointOf.has(id)) throw damaged(`Node ${id} is given twice.`)
    this.pointOf.set(id, this.pointOf.size)
    this.coordinates.push(x, y, z)
  }

  block(type: number, tags: readonly number[]): GrowingBlock {
    const key = `${type} ${tags}`
    const block = this.blocks.get(key) ?? { ...elementType(type), tags, nodes: [], ids: [] }
    this.blocks.set(key, block)
    return block
  }

  finish(): Mesh {
    const { pointOf, tagNames } = this
    if (pointOf.size === 0) throw damaged('The mesh has no nodes.')
    const blocks = [...this.blocks.values()].map(({ nodes, ids, ...block }) => ({
      ...block,
      ids: Int32Array.from(ids),
      connectivity: Int32Array.from(nodes, (node, k) => {
        const point = pointOf.get(node)
        if (point !== undefined) return point
        const id = ids[Math.floor(k / block.pointsPerCell)]
        throw damaged(`Element ${id} uses node ${node}, which the file lacks.`)
      }),
    }))
    const points = matrix(3, pointOf.size, Float64Array.from(this.coordinates))
    return { points, blocks, tagNames }
  }
}
