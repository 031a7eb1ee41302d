// A made-up flow round a block on the floor of a duct, as legacy VTK files of hexahedra.

export interface Duct {
  /** The box is 3 by 1 by 1, with three times as many cells along x. */
  readonly side: number
  /** Bends the grid lines by this share of the height. */
  readonly warp?: number
}

const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [1, 1, 1],
  [0, 1, 1],
]

function* lattice(nx: number, ny: number, nz: number): Generator<number[]> {
  for (let k = 0; k < nz; k++)
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) yield [i, j, k]
}

function bigEndian(values: readonly number[], type: 'Float' | 'Int32'): Buffer {
  const bytes = Buffer.alloc(4 * values.length + 1, '\n')
  for (const [i, value] of values.entries()) bytes[`write${type}BE`](value, 4 * i)
  return bytes
}

/** U and p, with a wake whose waves shorten as the speed rises. */
function flowAt([x, y, z]: readonly number[], speed: number): number[] {
  const wake = Math.exp(-12 * ((y - 0.3) ** 2 + (z - 0.5) ** 2)) / (1 + Math.exp(8 * (1 - x)))
  const phase = 6 * speed * x + 3 * y - 2 * z
  const profile = 16 * y * (1 - y) * z * (1 - z)
  return [
    speed * (profile - wake * (0.7 + 0.3 * Math.cos(phase))),
    0.3 * speed * wake * Math.sin(phase),
    speed * wake * (z - 0.5) * Math.cos(1.3 * phase),
    speed ** 2 * (0.1 * (3 - x) + 0.2 * wake * Math.sin(phase)),
  ]
}

/** The centres of the cells before any warp, and the file of a run at a speed. */
export function ductFlow({ side, warp = 0 }: Duct) {
  const centreOf = (index: number[]): number[] => index.map((i) => (i + 0.5) / side)
  const isBlock = ([x, y, z]: number[]): boolean =>
    Math.abs(x - 0.85) < 0.15 && y < 0.5 && Math.abs(z - 0.5) < 0.2
  const cells = [...lattice(3 * side, side, side)].filter((cell) => !isBlock(centreOf(cell)))
  const points = [...lattice(3 * side + 1, side + 1, side + 1)].flatMap((index) => {
    const [x, y, z] = index.map((i) => i / side)
    const bend = warp * Math.sin(2 * x + 3 * y + 5 * z)
    return [x + bend, y + bend * Math.sin(Math.PI * y), z + bend * Math.sin(Math.PI * z)]
  })
  const connectivity = cells.flatMap(([i, j, k]) => [
    8,
    ...CORNERS.map(([a, b, c]) => i + a + (3 * side + 1) * (j + b + (side + 1) * (k + c))),
  ])
  const text = (line: string): Buffer => Buffer.from(`${line}\n`)
  const mesh = Buffer.concat([
    text(
      `# vtk DataFile Version 3.0\nduct\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS ${points.length / 3} float`,
    ),
    bigEndian(points, 'Float'),
    text(`CELLS ${cells.length} ${connectivity.length}`),
    bigEndian(connectivity, 'Int32'),
    text(`CELL_TYPES ${cells.length}`),
    bigEndian(
      cells.map(() => 12),
      'Int32',
    ),
  ])
  const centres = cells.map(centreOf)
  function file(speed: number): Buffer {
    const flow = centres.map((centre) => flowAt(centre, speed))
    return Buffer.concat([
      mesh,
      text(`CELL_DATA ${cells.length}\nVECTORS U float`),
      bigEndian(
        flow.flatMap((values) => values.slice(0, 3)),
        'Float',
      ),
      text('SCALARS p float\nLOOKUP_TABLE default'),
      bigEndian(
        flow.map((values) => values[3]),
        'Float',
      ),
    ])
  }
  return { centres, file }
}
