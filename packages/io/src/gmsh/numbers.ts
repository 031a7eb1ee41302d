import { InputError } from '@subspan/core'
import type { Encoding } from '../bytes/scalars'
import type { Scanner } from '../bytes/scanner'

/** The numbers of a section, in text or in binary as the file's header says. */
export interface Numbers {
  readonly version: 2 | 4
  readonly isBinary: boolean
  readonly text: Scanner
  int(): number
  /** A `size_t`. */
  size(): number
  real(): number
  /** A `size_t` that counts items still to come. */
  count(): number
}

/** Reads the body of `$MeshFormat`. */
export function readMeshFormat(text: Scanner): Numbers {
  const [release, isBinary, dataSize] = [text.number(), text.number() === 1, text.number()]
  if (Math.floor(release) !== 2 && release !== 4.1) {
    throw new InputError(`This is Gmsh format ${release}; 2.2 and 4.1 are read.`, {
      fix: 'Convert it with `gmsh -save -format msh41`.',
    })
  }
  text.line()
  const little = !isBinary || text.take(4)[0] === 1
  const reader = (type: Encoding['type']): (() => number) => {
    const encoding = { type, little }
    return isBinary ? () => text.binary(encoding) : () => text.number()
  }
  const size = reader(dataSize === 4 ? 'uint32' : 'uint64')
  return {
    version: release === 4.1 ? 4 : 2,
    isBinary,
    text,
    int: reader('int32'),
    size,
    real: reader('float64'),
    count: () => text.claim(size()),
  }
}

/** A count on a line of its own, which is text even in a binary file. */
export function countLine(text: Scanner): number {
  const count = text.claim(text.number())
  text.line()
  return count
}

export function repeat<T>(count: number, read: () => T): T[] {
  const items: T[] = []
  while (items.length < count) items.push(read())
  return items
}
