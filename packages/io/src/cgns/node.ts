import { type ArrayEntry, lazy } from '@subspan/core'
import { datasetEntry } from '../hdf5/datasets'
import type { Hdf5Node } from '../hdf5/node'
import { beyondLimit, damaged, LIMITS } from '../limits'

// "CGNS SIDS File Mapping Manual": a node is a group with a label, and its numbers are " data".

const NAME_LENGTH = 32

export class CgnsNode {
  readonly label: string
  private readonly members = lazy(() => this.group.file.use(() => this.readMembers()))
  private readonly data = lazy(() => {
    const node = this.group.find(' data')
    return node?.isDataset ? datasetEntry(node) : undefined
  })

  constructor(
    readonly name: string,
    private readonly group: Hdf5Node,
  ) {
    this.label = `${group.attribute('label')}`
  }

  private readMembers(): CgnsNode[] {
    return this.group.names().flatMap((name) => {
      const group = name.startsWith(' ') ? undefined : this.group.listed(name)
      return group && !group.isDataset ? new CgnsNode(name, followLinks(group)) : []
    })
  }

  all(label: string): CgnsNode[] {
    return this.members().filter((member) => member.label === label)
  }

  child(name: string): CgnsNode | undefined {
    return this.members().find((member) => member.name === name)
  }

  need(name: string): CgnsNode {
    const child = this.child(name)
    if (child) return child
    throw damaged(`"${this.group.path}" lacks its ${name}.`)
  }

  /** Its shape is the reverse of what CGNS calls its dimensions. */
  array(): ArrayEntry {
    const array = this.data()
    if (array) return array
    throw damaged(`"${this.group.path}" holds no numbers.`)
  }

  numbers(): Float64Array {
    return this.array().read()
  }

  /** The rows of an array of characters. */
  texts(): string[] {
    const bytes = Buffer.from(Uint8Array.from(this.numbers()))
    const width = this.array().shape.at(-1) || NAME_LENGTH
    return Array.from({ length: Math.ceil(bytes.length / width) }, (_, k) =>
      bytes
        .toString('utf8', k * width, (k + 1) * width)
        .split('\0')[0]
        .trim(),
    )
  }

  /** Equal for nodes that link to the same one. */
  get place(): string {
    return `${this.group.file.source.path}:${this.group.path}`
  }
}

function followLinks(start: Hdf5Node): Hdf5Node {
  let group = start
  for (let count = 0; group.attribute('type') === 'LK'; count++) {
    if (count > LIMITS.nesting) throw beyondLimit('A chain of links', LIMITS.nesting)
    const target = group.find(' link')
    if (!target) throw damaged(`The link "${group.path}" has no target.`)
    group = target
  }
  return group
}
