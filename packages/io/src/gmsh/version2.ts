import { elementType, type MeshBuilder } from './builder'
import { countLine, type Numbers, repeat } from './numbers'

interface Element {
  readonly id: number
  readonly type: number
  readonly tags: number[]
  readonly nodes: readonly number[]
}

function readNodes({ text, int, real }: Numbers, mesh: MeshBuilder): void {
  for (let left = countLine(text); left > 0; left--) mesh.addNode(int(), real(), real(), real())
}

function readElements({ text, int, isBinary }: Numbers, mesh: MeshBuilder): void {
  let last: Element | undefined

  function flush(): void {
    if (!last) return
    const block = mesh.block(last.type, last.tags)
    block.ids.push(last.id)
    block.nodes.push(...last.nodes)
  }

  function readElement(id: number, type: number, tagCount: number): void {
    const [physical] = repeat(text.claim(tagCount), int)
    const nodes = repeat(elementType(type).pointsPerCell, int)
    // An element of several physical groups is written once for each, in a row.
    if (last?.type !== type || !last.nodes.every((node, k) => node === nodes[k])) {
      flush()
      last = { id, type, tags: [], nodes }
    }
    if (physical && !last.tags.includes(physical)) last.tags.push(physical)
  }

  for (let left = countLine(text); left > 0; ) {
    if (isBinary) {
      const [type, count, tagCount] = [int(), text.claim(int()), int()]
      for (let i = 0; i < count; i++) readElement(int(), type, tagCount)
      left -= count
    } else {
      readElement(int(), int(), int())
      left--
    }
  }
  flush()
}

/** The readers of the sections of format 2.2, by name. */
export function version2Sections(numbers: Numbers, mesh: MeshBuilder): Record<string, () => void> {
  return { Nodes: () => readNodes(numbers, mesh), Elements: () => readElements(numbers, mesh) }
}
