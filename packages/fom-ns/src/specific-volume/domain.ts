/** A body in a stream along x, on a tensor-product grid of nodes. */
export interface Domain {
  readonly x: Float64Array
  readonly y: Float64Array
  isSolid(x: number, y: number): boolean
  /** How far a point is into the sponge, from 0 to 1. */
  sponge(x: number, y: number): number
  /** The undisturbed u, which the sponge and the two outer layers of nodes hold. */
  stream(y: number): number
  /** Where the pressure is recorded. */
  readonly probe: readonly [x: number, y: number]
}

/** centre + width sinh(s) for equally spaced s: finest within `width` of the centre. */
export function clusteredNodes(
  count: number,
  [low, high]: readonly [number, number],
  centre: number,
  width: number,
): Float64Array {
  const [first, last] = [low, high].map((end) => Math.asinh((end - centre) / width))
  return Float64Array.from(
    { length: count },
    (_, i) => centre + width * Math.sinh(first + ((last - first) * i) / (count - 1)),
  )
}

/** Half the distance between each node's neighbours; at the ends, the distance to the only one. */
export function spacings(nodes: Float64Array): Float64Array {
  return nodes.map((_, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, nodes.length - 1)]
    return (nodes[after] - nodes[before]) / (after - before)
  })
}
