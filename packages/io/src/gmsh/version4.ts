import type { MeshBuilder } from './builder'
import { type Numbers, repeat } from './numbers'

/** The readers of the sections of format 4.1, by name. */
export function version4Sections(numbers: Numbers, mesh: MeshBuilder): Record<string, () => void> {
  const { int, size, real, count, text } = numbers
  /** The physical groups of each entity, by "dimension tag". */
  const groups = new Map<string, number[]>()

  function readEntities(partitioned: boolean): void {
    if (partitioned) {
      size()
      repeat(2 * count(), int)
    }
    for (const [dimension, entities] of repeat(4, count).entries()) {
      for (let i = 0; i < entities; i++) {
        const tag = int()
        const parentDimension = partitioned ? repeat(2, int)[0] : dimension
        if (partitioned) repeat(count(), int)
        repeat(dimension === 0 ? 3 : 6, real)
        // The sign of a physical tag is an orientation.
        const tags = repeat(count(), int).map(Math.abs)
        // An interface between partitions carries the groups of the region that it cuts.
        groups.set(`${dimension} ${tag}`, parentDimension === dimension ? tags : [])
        if (dimension > 0) repeat(count(), int)
      }
    }
  }

  function readBlocks(readBlock: (dimension: number, entity: number) => void): void {
    const blocks = count()
    repeat(3, size)
    for (let i = 0; i < blocks; i++) readBlock(int(), int())
  }

  function readNodes(dimension: number): void {
    const parametric = int() === 0 ? 0 : text.claim(dimension)
    for (const id of repeat(count(), size)) {
      mesh.addNode(id, real(), real(), real())
      repeat(parametric, real)
    }
  }

  function readElements(dimension: number, entity: number): void {
    const block = mesh.block(int(), groups.get(`${dimension} ${entity}`) ?? [])
    for (let left = count(); left > 0; left--) {
      block.ids.push(size())
      for (let k = 0; k < block.pointsPerCell; k++) block.nodes.push(size())
    }
  }

  return {
    Entities: () => readEntities(false),
    PartitionedEntities: () => readEntities(true),
    Nodes: () => readBlocks(readNodes),
    Elements: () => readBlocks(readElements),
  }
}
