import { damaged } from '../../limits'
import { Cursor, type Superblock } from './cursor'

// The B-trees of versions 1 and 2 (section III.A), which list chunks by their place.

const NODE_PREFIX = 24
/** Signature, version, type and checksum. */
const NODE_OVERHEAD = 10

function visitOnce(visited: Set<number>, address?: number): number {
  if (address === undefined || visited.has(address)) throw damaged('An HDF5 tree has no end.')
  visited.add(address)
  return address
}

/** For each chunk: its size, filter mask and offsets, and then its address. */
export function* treeVersion1(file: Superblock, root: number, rank: number): Generator<Cursor> {
  const keySize = 8 + 8 * (rank + 1)
  const size = keySize + file.addressSize
  const visited = new Set([root])
  for (const address of visited) {
    const head = Cursor.at(file, address, NODE_PREFIX, 'TREE').skip(1)
    const [level, count] = [head.integer(1), head.integer(2)]
    const node = Cursor.at(file, address + 8 + 2 * file.addressSize, count * size)
    for (let k = 0; k < count; k++) {
      const record = new Cursor(file, node.take(size))
      if (level === 0) yield record
      else visitOnce(visited, record.skip(keySize).address())
    }
  }
}

function bytesToHold(value: number): number {
  return Math.floor(Math.log2(value) / 8) + 1
}

/** For each chunk: its address, its size and filter mask if it has filters, and its indices. */
export function* treeVersion2(file: Superblock, address: number): Generator<Cursor> {
  const header = Cursor.at(file, address, 64, 'BTHD').skip(2)
  const [nodeSize, size, depth] = [header.integer(4), header.integer(2), header.integer(2)]
  const root = header.skip(2).address()
  if (root === undefined) return

  // A pointer to an inner node counts all records below it, in as few bytes as could be needed.
  let most = Math.floor((nodeSize - NODE_OVERHEAD) / size)
  const countSize = bytesToHold(most)
  const totalSizes = [0]
  for (let level = 1; level < depth; level++) {
    const pointer = file.addressSize + countSize + totalSizes[level - 1]
    const held = Math.floor((nodeSize - NODE_OVERHEAD - pointer) / (size + pointer))
    most = (held + 1) * most + held
    totalSizes.push(bytesToHold(most))
  }

  const visited = new Set([root])
  const nodes = [{ address: root, count: header.integer(2), level: depth }]
  for (const { address, count, level } of nodes) {
    const node = Cursor.at(file, address, nodeSize, level > 0 ? 'BTIN' : 'BTLF').skip(2)
    for (let k = 0; k < count; k++) yield new Cursor(file, node.take(size))
    for (let k = 0; level > 0 && k <= count; k++) {
      const child = visitOnce(visited, node.address())
      nodes.push({ address: child, count: node.integer(countSize), level: level - 1 })
      node.skip(totalSizes[level - 1])
    }
  }
}
