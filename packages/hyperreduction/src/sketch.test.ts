import { distance, fromColumns, wasmBackend as linalg } from '@subspan/linalg'
import { expect, test } from 'vitest'
import { SnapshotSketch } from './sketch'

const SIZE = 120
const pulses = Array.from({ length: 400 }, (_, j) =>
  Float64Array.from({ length: SIZE }, (_, i) => Math.exp(-30 * (i / SIZE - j / 400) ** 2)),
)

test('keeps the leading singular values in a buffer far smaller than the snapshots', () => {
  const sketch = new SnapshotSketch(linalg, SIZE, 8, 1000)
  for (const pulse of pulses) sketch.add(pulse)
  expect(sketch.columns.data.buffer.byteLength).toBeLessThan(8 * SIZE * 60)
  const exact = linalg.svd(fromColumns(pulses)).singularValues
  const kept = linalg.svd(sketch.columns).singularValues
  for (let j = 0; j < 8; j++) expect(kept[j] / exact[j]).toBeCloseTo(1, 10)
})

test('leaves a small set as it is, less what is not finite', () => {
  const sketch = new SnapshotSketch(linalg, SIZE, 8)
  for (const pulse of [...pulses, new Float64Array(SIZE).fill(Number.NaN)]) sketch.add(pulse)
  expect(distance(sketch.columns.data, fromColumns(pulses).data)).toBe(0)
  expect(sketch.rejected).toBe(1)
})
