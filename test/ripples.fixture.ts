import { createRequire } from 'node:module'

const ZOD = createRequire(import.meta.url)
  .resolve('zod')
  .replace(/\.cjs$/, '.js')

/**
 * The source of an outside plugin: ripples on a square, each cell decaying at its own rate. It has
 * a probe, a linear and a nonlinear output of every cell, and a parameter that moves its start.
 */
export function ripplesPlugin({ imports = '', declarations = '' } = {}) {
  return `${imports}
import * as z from ${JSON.stringify(ZOD)}

function create({ side, ...parameters }) {
  const size = side * side
  const cells = Int32Array.from({ length: size }, (_, i) => i)
  const [x, y] = [(i) => (i % side) / side, (i) => Math.floor(i / side) / side]
  const on = (rows) => {
    let values = parameters
    const speeds = Float64Array.from(rows, (i) => 1 + 3 * x(i) * y(i))
    return {
      stencil: rows,
      setParameters: (given) => { values = given },
      initialState: (out) => rows.forEach((i, k) => { out[k] = x(i) + values.height * Math.sin(9 * y(i)) }),
      rate(_time, state, out) {
        for (let k = 0; k < rows.length; k++) out[k] = -values.rate * speeds[k] * state[k]
      },
    }
  }
  const geometry = () => ({
    location: 'point',
    points: { rows: 2, cols: size, data: Float64Array.from([...cells].flatMap((i) => [x(i), y(i)])) },
    cells: [{
      shape: 'quadrilateral',
      connectivity: Int32Array.from([...cells].flatMap((i) =>
        i % side < side - 1 && i < size - side ? [i, i + 1, i + side + 1, i + side] : [])),
    }],
  })
  const outputs = () => [
    { name: 'probe', entries: Int32Array.of(size >> 1), evaluate: (_time, [value]) => value ** 3 },
    { name: 'mean', entries: cells, weights: new Float64Array(size).fill(1 / size) },
    { name: 'peak', entries: cells, evaluate: (_time, values) => values.reduce((a, b) => Math.max(a, b)) },
  ]
  const capabilities = Object.entries({ sampling: { sample: on }, geometry, outputs })
  return {
    ...on(cells),
    size,
    parameters,
    fields: [{ name: '<i>depth', offset: 0, stride: 1, count: size }],
    capabilities: capabilities.map(([name, implementation]) => ({ name, implementation })),
  }
}

const options = z.strictObject({ side: z.int(), rate: z.number().default(1), height: z.number().default(1) })
export default {
  name: 'ripples',
  version: '1.0.0',
  apiVersion: 1,
  register: (registrar) =>
    registrar.add({ name: 'model' }, { id: 'ripples', summary: 'Ripples.', options, create, ${declarations} }),
}
`
}

export function ripplesCase(side) {
  return JSON.stringify({
    name: '</script><b>',
    model: { use: 'ripples', side },
    time: { use: 'rk4', step: 0.1, end: 1 },
    parameters: {
      train: { grid: { rate: [1, 2], height: [1, 2] } },
      test: [{ rate: 1.5, height: 1.2 }],
    },
    basis: { use: 'pod', modes: 6, center: 'mean' },
    roms: {
      deim: {
        projection: 'galerkin',
        hyperreduction: { use: 'deim', modes: 8, samples: 16 },
        windows: 3,
      },
    },
  })
}
