import type { Tabulation } from '@subspan/discretization-finite-element'

/** out_i -= (carrier . grad state, v_i), for vectors that hold u and then v. Allocates nothing. */
export type ConvectionKernel = (
  carrier: Float64Array,
  state: Float64Array,
  out: Float64Array,
) => void

/**
 * The inner loop of every time step, written out for the element's number of nodes so that the
 * values of a cell stay in registers.
 */
export function convectionKernel(space: Tabulation): ConvectionKernel {
  const { nodesPerPiece: width, pointsPerPiece, size } = space
  const local = Array.from({ length: width }, (_, k) => k)
  const each = (line: (k: number) => string): string => local.map(line).join('\n')
  const sum = (table: string, field: string): string =>
    `(${local.map((k) => `${table}${k} * ${field}${k}`).join(' + ')})`
  const body = `
    for (let first = 0, point = 0; first < nodes.length; first += ${width}) {
      ${each((k) => `const i${k} = nodes[first + ${k}], j${k} = i${k} + ${size};`)}
      ${each((k) => `const a${k} = carrier[i${k}], b${k} = carrier[j${k}];`)}
      ${each((k) => `const u${k} = state[i${k}], v${k} = state[j${k}];`)}
      ${each((k) => `let du${k} = 0, dv${k} = 0;`)}
      for (let q = 0; q < ${pointsPerPiece}; q++, point++) {
        const entry = point * ${width};
        ${each((k) => `const shape${k} = value[q * ${width} + ${k}];`)}
        const a = weights[point] * ${sum('shape', 'a')}, b = weights[point] * ${sum('shape', 'b')};
        ${each((k) => `const slope${k} = a * x[entry + ${k}] + b * y[entry + ${k}];`)}
        const u = ${sum('slope', 'u')}, v = ${sum('slope', 'v')};
        ${each((k) => `du${k} += shape${k} * u; dv${k} += shape${k} * v;`)}
      }
      ${each((k) => `out[i${k}] -= du${k}; out[j${k}] -= dv${k};`)}
    }`
  const loop = new Function('nodes', 'weights', 'value', 'x', 'y', 'carrier', 'state', 'out', body)
  const { nodes, weights, value, x, y } = space
  return (carrier, state, out) => loop(nodes, weights, value, x, y, carrier, state, out)
}
