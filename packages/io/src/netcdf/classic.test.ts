import { expect, it } from 'vitest'
import { bytesOf, open, packed } from '../files.fixture'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const words = (...values) => packed('Int32', values, false)
const name = (text) =>
  bytesOf(words(text.length), text.padEnd(4 * Math.ceil(text.length / 4), '\0'))
const double = (value) => packed('Float64', [value], false)
const shorts = (...values) => packed('Int16', values, false)

/** CDF-1 with two records of time(time) and of p(time, x), which is packed. */
function classic(records = 2) {
  const header = (begin) =>
    bytesOf(
      ...[
        'CDF\x01',
        words(records, 10, 2),
        name('time'),
        words(0),
        name('x'),
        words(3, 0, 0, 11, 2),
      ],
      ...[name('time'), words(1, 0, 0, 0, 6, 8, begin), name('p'), words(2, 0, 1, 12, 2)],
      ...[name('scale_factor'), words(6, 1), double(0.5), name('_FillValue'), words(3, 1)],
      ...[shorts(-1, 0), words(3, 8, begin + 8)],
    )
  const data = [double(0.25), shorts(2, -1, 6, 0), double(0.75), shorts(8, -1, 12, 0)]
  return bytesOf(header(header(0).length), ...data)
}

it.each([
  ['counted', 2],
  ['streamed', -1],
])('unpacks %s records', async (_, records) => {
  const [time, p] = (await open(classic(records))).entries
  expect(time.field).toBeUndefined()
  expect(p.field.times).toEqual([0.25, 0.75])
  expect([...p.read()]).toEqual([1, Number.NaN, 3, 4, Number.NaN, 6])
})

it('refuses records that the file does not hold', async () => {
  await expect(open(classic(2e9))).rejects.toThrow(/ends before the 2000000000 values of "time"/)
})

it('is safe when damaged', () => expectSafeWhenDamaged({ file: classic() }))
