import { createRegistry, readMatrix } from '@subspan/core'
import { columnsOf } from '@subspan/linalg'
import { decodeRom, encodeRom, fitRom, loadRom } from '@subspan/study'
import { openDataset } from '@subspan/study/node'
import { expect } from 'vitest'
import { BUILT_INS } from '../../apps/runner/src/builtins'
import { packed } from '../../packages/io/src/files.fixture'
import { npy } from '../../packages/io/src/writers.fixture'
import { sandbox } from '../cli.fixture'

export const range = (count, at = (k) => k) => Array.from({ length: count }, (_, k) => at(k))
export const csv = (...rows) => `${rows.map((row) => [row].flat().join(',')).join('\n')}\n`

export const XS = range(16, (i) => (2 * Math.PI * i) / 16)
export const wave = (time) =>
  XS.map((x) => Math.sin(x - 2 * time) + 0.5 * Math.sin(3 * x - 5.3 * time))

/** Nested lists as a `.npy` file. */
export function array(values) {
  const shape = []
  for (let level = values; Array.isArray(level); level = level[0]) shape.push(level.length)
  return npy('<f8', shape, packed('Float64', values.flat(Infinity)))
}

/** Triangles with a value at each point and each cell, as a legacy VTK file. */
export function triangles({ points, cells, atPoints, atCells, time }) {
  const section = (kind, values) =>
    values
      ? `${kind} ${values.length}\nSCALARS p double\nLOOKUP_TABLE default\n${values.join(' ')}`
      : ''
  return `# vtk DataFile Version 3.0
test
ASCII
DATASET UNSTRUCTURED_GRID
${time === undefined ? '' : `FIELD FieldData 1\nTimeValue 1 1 double\n${time}`}
POINTS ${points.length} double
${points.map((point) => `${point.join(' ')} 0`).join('\n')}
CELLS ${cells.length} ${4 * cells.length}
${cells.map((cell) => `3 ${cell.join(' ')}`).join('\n')}
CELL_TYPES ${cells.length}
${cells.map(() => 5).join(' ')}
${section('POINT_DATA', atPoints)}
${section('CELL_DATA', atCells)}
`
}

export function expectNear(actual, expected, digits = 9) {
  const [a, b] = [actual, expected].map((values) =>
    Array.from(values, (item) => (item.length ? [...item] : item)).flat(2),
  )
  expect(a.length).toBe(b.length)
  expect(Math.max(...a.map((value, i) => Math.abs(value - b[i])))).toBeLessThan(10 ** -digits)
}

/** A folder with these files, to read as a dataset and to fit. */
export function folderOf(files) {
  const box = sandbox()
  for (const [name, content] of Object.entries(files)) box.write(name, content)
  const [notes, warnings] = [[], []]
  const logger = { note: (text) => notes.push(text), warn: (text) => warnings.push(text) }
  const registry = createRegistry(BUILT_INS, { logger })
  const open = (request) => openDataset(registry, request, { folder: box.path() })
  return {
    ...box,
    registry,
    notes,
    warnings,
    async read(request) {
      const dataset = await open(request)
      const states = columnsOf(readMatrix(dataset.states)).map((state) => [...state])
      return { ...dataset, states, times: [...dataset.times] }
    },
    /** Through the bytes of its file. */
    async fitted(request, options) {
      const { data, summary } = await fitRom(registry, await open(request), options)
      const saved = decodeRom(encodeRom(data))
      return { summary, data: saved, rom: await loadRom(registry, saved) }
    },
  }
}
