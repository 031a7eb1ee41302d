import { InputError } from '@subspan/core'

// Text must be parsed whole to be listed. So that a long series of files is not held whole, only
// the latest are kept, and the others are parsed again when they are wanted.

const KEPT_BYTES = 64 * 2 ** 20

/** By their owner, the least recently used first. */
const kept = new Map<object, { content: unknown; bytes: number }>()
let keptBytes = 0

function keep(owner: object, content: unknown, bytes: number): void {
  if (kept.delete(owner)) keptBytes -= bytes
  for (const [oldest, item] of kept) {
    if (keptBytes + bytes <= KEPT_BYTES) break
    kept.delete(oldest)
    keptBytes -= item.bytes
  }
  kept.set(owner, { content, bytes })
  keptBytes += bytes
}

/** Gives `first` while there is room for it, and after that what `parse` makes again. */
export function retained<T>(first: T, parse: () => T, sizeOf: (content: T) => number): () => T {
  const owner = {}
  const bytes = sizeOf(first)
  keep(owner, first, bytes)
  return () => {
    const content = (kept.get(owner)?.content as T | undefined) ?? parse()
    if (sizeOf(content) !== bytes) throw new InputError('The file changed while it was read.')
    keep(owner, content, bytes)
    return content
  }
}
