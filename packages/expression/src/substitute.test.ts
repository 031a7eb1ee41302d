import { expect, it } from 'vitest'
import { parseFormula } from './formula'

const parse = (text) => parseFormula(text, ['x', 'a', 'b'])

it.each([
  ['sin(x)', 0],
  ['a*sin(x) - b/x', 1],
  ['x < 1 ? a : 2', 1],
  ['a*b', 2],
  ['(a + x)^3', 3],
  ['x < a ? 1 : 0', Number.POSITIVE_INFINITY],
  ['x/a', Number.POSITIVE_INFINITY],
])('%s has degree %d in a and b', async (text, degree) => {
  expect((await parse(text)).degreeIn(['a', 'b'])).toBe(degree)
})

it('substitutes all at once', async () => {
  const swapped = (await parse('a - 2*b')).substitute({
    a: await parse('b'),
    b: await parse('a*x'),
  })
  expect(swapped.compile()(Float64Array.of(5, 3, 1))).toBe(1 - 2 * 15)
})
