import { gridGeometry, interleavedFields } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import { positions } from '../draw/mesh'

export const edges = (count, length = 1) =>
  Float64Array.from({ length: count + 1 }, (_, i) => (length * i) / count)

/** Quadrilaterals round a hole of radius 1, whose size grows by `growth` from ring to ring. */
export function annulus(rings, sectors, growth) {
  const geometry = gridGeometry(edges(rings, rings), edges(sectors, 2 * Math.PI))
  const { data } = geometry.points
  for (let i = 0; i < data.length; i += 2) {
    const [radius, angle] = [growth ** data[i], data[i + 1]]
    data.set([radius * Math.cos(angle), radius * Math.sin(angle)], i)
  }
  return geometry
}

/** A made-up study of a travelling wave. Its last reduced model diverges half way. */
export function madeUpStudy({ geometry, names = ['u', 'v'], roms = 3, tests = 2, text = '' }) {
  const [x, y] = [0, 1].map((axis) =>
    geometry ? positions(geometry, 'cell', Math.min(axis, geometry.points.rows - 1)) : edges(50),
  )
  const fields = interleavedFields(
    names.map((name) => name + text),
    x.length,
  )
  const grid = { start: 0, step: 0.01, steps: 100, saveEvery: 1, steady: false }
  const times = edges(100)
  const state = (time, miss) =>
    new Float64Array(x.length * names.length).map((_, k) => {
      const i = Math.floor(k / names.length)
      const phase = 3 * x[i] - 4 * time + (k % names.length)
      return Math.sin(phase) * Math.cos(2 * y[i]) + miss * Math.sin(9 * phase + 14 * y[i] ** 2)
    })
  const solution = (miss, end) => {
    const frameTimes = Float64Array.of(0.25, 0.5, 0.75, 1).filter((time) => time <= end)
    const reached = times.filter((time) => time <= end)
    const outputs = { [`lift${text}`]: reached.map((time) => Math.sin(20 * time + 9 * miss)) }
    const frames = fromColumns(Array.from(frameTimes, (time) => state(time, miss)))
    return {
      frameTimes,
      frames,
      times: reached,
      outputs,
      lastState: end < 1 ? state(end, miss) : undefined,
    }
  }
  const points = Array.from({ length: tests }, (_, i) => ({ [`a${text}`]: 1 + i, b: 0.1 * i }))
  const failure = { status: 'diverged', step: 61, time: 0.61, cause: `negative pressure${text}` }

  const models = Array.from({ length: roms }, (_, index) => {
    const name = `model ${index + 1}${text}`
    const diverges = index === roms - 1
    const [miss, end] = [0.002 * (index + 1), diverges ? 0.6 : 1]
    const reached = times.filter((time) => time <= end)
    const errors = reached.map((time) => miss * time)
    const singularValues = edges(30).map((share) => (share < 1 ? 10 ** (-8 * share) : 0))
    const sampleRows = Int32Array.from({ length: 60 }, (_, i) => (7919 * i) % x.length)
    const shown = solution(miss, end)
    const runs = points.map((parameters) => ({
      summary: {
        rom: name,
        parameters,
        status: diverges ? 'diverged' : 'ok',
        ...(diverges && { failure }),
        error: { relative: diverges ? null : miss, projection: miss / 2, fields: {} },
        seconds: { full: 2, offline: 9, online: 0.1 / (index + 1) ** 3 },
        speedup: diverges ? null : 20 * (index + 1) ** 3,
        modes: 10,
        samples: 60,
        iterations: 0,
      },
      history: {
        times: reached,
        relative: errors,
        projection: errors.map((error) => error / 2),
        fields: Object.fromEntries(
          fields.map(({ name }, i) => [name, errors.map((e) => e * (1 + i))]),
        ),
      },
      solution: shown,
    }))
    const series = [
      { label: `poles${text}`, style: 'points', x: edges(8, -2), y: edges(8).map(Math.tan) },
    ]
    return {
      name,
      recipe: { projection: { use: 'lspg' }, stabilization: [], grid, windows: { count: 1 } },
      windows: [{ grid, spectra: [{ label: 'all', singularValues, kept: 10 }], sampleRows }],
      charts: [
        { title: `Roots${text}`, caption: text, x: { label: text }, y: { label: text }, series },
      ],
      runs,
    }
  })
  const full = solution(0, 1)
  return {
    name: `Wave${text}`,
    description: `A made-up study.${text}`,
    model: { use: 'wave' },
    integrator: { use: 'rk4' },
    grid,
    fields,
    geometry,
    train: points,
    tests: points.map((parameters) => ({ parameters, solution: full })),
    roms: models,
    summary: {
      unknowns: x.length * names.length,
      runs: models.flatMap(({ runs }) => runs.map(({ summary }) => summary)),
      untrained: [{ rom: `greedy${text}`, reason: `There are too few snapshots.${text}` }],
    },
  }
}
