import { crc32, inflateSync } from 'node:zlib'
import { gridGeometry } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import { expect, test } from 'vitest'
import { annulus, edges } from '../study/study.fixture'
import { linearScale, logScale } from './axis'
import { INVALID, LEVELS, sequential } from './colour'
import { linePath } from './path'
import { encodePng } from './png'
import { rasterise } from './raster'

test('a uniform grid has a pixel for each cell, with y upward', () => {
  const raster = rasterise(gridGeometry(edges(2), edges(2)), 100)
  const codes = raster.paint(Float64Array.of(0, 0.5, 7, Infinity), [0, 1])
  expect([...codes]).toEqual([LEVELS, INVALID, 1, (LEVELS + 1) / 2])
})

test('a mesh with a hole covers the area of its ring', () => {
  const codes = rasterise(annulus(1, 200, 2), 40_000).paint(new Float64Array(200), [0, 1])
  expect(codes.filter(Boolean).length / codes.length).toBeCloseTo((3 * Math.PI) / 16, 2)
})

test('a far field is left out of the view', () => {
  expect(rasterise(annulus(30, 16, 1.02), 100).closeUp).toBe(false)
  expect(rasterise(annulus(40, 16, 1.2), 100).closeUp).toBe(true)
})

test('a field on the corners alone is linear over a triangle split at its midpoints', () => {
  const corners = [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.5, 0],
    [0.5, 0.5],
    [0, 0.5],
  ]
  const connectivity = Int32Array.of(0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5)
  const geometry = {
    points: fromColumns(corners),
    cells: [{ shape: 'triangle', connectivity }],
    location: 'point',
  }
  const codes = rasterise(geometry, 100).paint(Float64Array.of(0, 1, 2), [0, 2])
  for (const [pixel, code] of codes.entries()) {
    const [x, y] = [((pixel % 10) + 0.5) / 10, 1 - (Math.floor(pixel / 10) + 0.5) / 10]
    if (x + y > 1.01) expect(code).toBe(0)
    else expect(Math.abs(code - 1 - ((x + 2 * y) / 2) * (LEVELS - 1))).toBeLessThan(0.501)
  }
})

test('a PNG has valid checksums, and rows that decode to its pixels', () => {
  const png = Buffer.from(encodePng(Uint8Array.of(5, 9, 7, 1), 2, sequential([0, 1]).palette))
  const chunks = {}
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const end = at + 8 + png.readUInt32BE(at)
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)))
    chunks[png.toString('ascii', at + 4, at + 8)] = png.subarray(at + 8, end)
  }
  expect([...inflateSync(chunks.IDAT)]).toEqual([2, 5, 9, 2, 7 - 5, 256 + 1 - 9])
})

test('a long curve is thinned without losing a spike', () => {
  const x = edges(100_000)
  const unit = linearScale([0, 1])
  const path = linePath({ x, y: x.map((_, i) => Number(i === 54_321)) }, unit, unit)
  expect(path).toContain(' -2000')
  expect(path.length).toBeLessThan(4000)
})

test('a zero on a log axis breaks the line', () => {
  const path = linePath(
    { x: [0, 1, 2, 3, 4], y: [1, 10, 0, 10, 100] },
    linearScale([0, 4]),
    logScale([1, 100]),
  )
  expect(path).toBe('M0 2000l500 -1000M1500 1000l500 -1000')
})
