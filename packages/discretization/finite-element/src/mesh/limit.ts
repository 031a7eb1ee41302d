import { InputError, type KeyPath } from '@subspan/core'

/** `buildMesh` keeps the edges in a Map, which holds 2^24: those of 11.2 million triangles. */
export const MOST_ELEMENTS = 12_000_000

/** Refuses a mesh that is too large, before any of it is made. */
export function checkElementCount(count: number, advice: string, path?: KeyPath): void {
  if (count <= MOST_ELEMENTS) return
  throw new InputError(`The mesh would have ${count} elements; the limit is ${MOST_ELEMENTS}.`, {
    path,
    fix: advice,
  })
}
