// The reference triangle and the unit square. Nodes are in Gmsh's order: the corners, then the
// middle of each edge (edge k starts at corner k), then the centre of a quadrilateral.

export type CellShape = 'triangle' | 'quadrilateral'
export type Degree = 1 | 2
export type Point = readonly [number, number]

export interface Rule {
  readonly points: readonly Point[]
  readonly weights: readonly number[]
}

/** A function of (r, s) at one point, with its derivatives. */
export interface Jet {
  readonly value: number
  readonly r: number
  readonly s: number
  readonly rr: number
  readonly rs: number
  readonly ss: number
}

/** a + b r + c s */
type Factor = readonly [a: number, b: number, c: number]

export const CORNERS: Record<CellShape, readonly Point[]> = {
  triangle: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  quadrilateral: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
}

export function nodeCount(shape: CellShape, degree: Degree): number {
  return FUNCTIONS[shape][degree].length
}

/** Three Gauss points on [0, 1]: exact to degree five. */
export const LINE_RULE = {
  points: [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)],
  weights: [5 / 18, 8 / 18, 5 / 18],
} as const

/** Radon, "Zur mechanischen Kubatur", Monatsh. Math. 52, 1948: seven points, exact to degree five. */
function triangleRule(): Rule {
  const points: Point[] = [[1 / 3, 1 / 3]]
  const weights = [9 / 80]
  for (const root of [Math.sqrt(15), -Math.sqrt(15)]) {
    const a = (6 + root) / 21
    points.push([a, a], [1 - 2 * a, a], [a, 1 - 2 * a])
    weights.push(...new Array(3).fill((155 + root) / 2400))
  }
  return { points, weights }
}

export const RULES: Record<CellShape, Rule> = {
  triangle: triangleRule(),
  quadrilateral: {
    points: LINE_RULE.points.flatMap((s) => LINE_RULE.points.map((r): Point => [r, s])),
    weights: LINE_RULE.weights.flatMap((v) => LINE_RULE.weights.map((w) => v * w)),
  },
}

const BARYCENTRIC: readonly Factor[] = [
  [1, -1, -1],
  [0, 1, 0],
  [0, 0, 1],
]

/** On [0, 1], as factors a + b r: the functions of the left end, the right end and the middle. */
const LINE_FUNCTIONS: Record<Degree, readonly (readonly Point[])[]> = {
  1: [[[1, -1]], [[0, 1]]],
  2: [
    [
      [1, -1],
      [1, -2],
    ],
    [
      [0, 1],
      [-1, 2],
    ],
    [
      [0, 4],
      [1, -1],
    ],
  ],
}

function tensorFunctions(degree: Degree): Factor[][] {
  const line = LINE_FUNCTIONS[degree]
  const alongR = [0, 1, 1, 0, 2, 1, 2, 0, 2].slice(0, line.length ** 2)
  const alongS = [0, 0, 1, 1, 0, 2, 1, 2, 2]
  return alongR.map((i, node) => [
    ...line[i].map(([a, b]): Factor => [a, b, 0]),
    ...line[alongS[node]].map(([a, c]): Factor => [a, 0, c]),
  ])
}

/** Each Lagrange function as a product of linear factors. */
const FUNCTIONS: Record<CellShape, Record<Degree, readonly (readonly Factor[])[]>> = {
  triangle: {
    1: BARYCENTRIC.map((factor) => [factor]),
    2: [
      ...BARYCENTRIC.map(([a, b, c]): Factor[] => [
        [a, b, c],
        [2 * a - 1, 2 * b, 2 * c],
      ]),
      ...BARYCENTRIC.map((factor, k): Factor[] => [[4, 0, 0], factor, BARYCENTRIC[(k + 1) % 3]]),
    ],
  },
  quadrilateral: { 1: tensorFunctions(1), 2: tensorFunctions(2) },
}

/** The Lagrange function of each node, at one point. */
export function shapeFunctions(shape: CellShape, degree: Degree, [r, s]: Point): Jet[] {
  const multiply = (jet: Jet, [a, b, c]: Factor): Jet => {
    const factor = a + b * r + c * s
    return {
      value: jet.value * factor,
      r: jet.r * factor + jet.value * b,
      s: jet.s * factor + jet.value * c,
      rr: jet.rr * factor + 2 * jet.r * b,
      rs: jet.rs * factor + jet.r * c + jet.s * b,
      ss: jet.ss * factor + 2 * jet.s * c,
    }
  }
  const one: Jet = { value: 1, r: 0, s: 0, rr: 0, rs: 0, ss: 0 }
  return FUNCTIONS[shape][degree].map((factors) => factors.reduce(multiply, one))
}
