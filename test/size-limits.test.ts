import { createRegistry, InputError, MODEL } from '@subspan/core'
import { resolveCase } from '@subspan/study'
import { describe, expect, it } from 'vitest'
import * as z from 'zod'
import { BUILT_INS } from '../apps/runner/src/builtins'
import { TINY_CASES } from './compatibility/tiny-cases.fixture'

const registry = createRegistry(BUILT_INS)
const HUGE = 1e12

/** The dotted keys of the integers in a JSON Schema that may be `HUGE`. */
function unboundedKeys(schema, path = []) {
  if (typeof schema !== 'object' || schema === null) return []
  if (schema.type === 'integer') return schema.maximum < HUGE ? [] : [path.join('.')]
  const { properties = {}, ...rest } = schema
  return [
    ...Object.entries(properties).flatMap(([key, inner]) => unboundedKeys(inner, [...path, key])),
    ...Object.values(rest).flatMap((inner) => unboundedKeys(inner, path)),
  ]
}

function unboundedOptions({ id, options }) {
  return unboundedKeys(z.toJSONSchema(options, { io: 'input', unrepresentable: 'any' }), [id])
}

/** The message with which a model's tiny case is refused, once these keys of it are changed. */
async function refusalOf(id, changes) {
  const { model, time } = TINY_CASES[id]
  const error = await resolveCase(registry, { model: { ...model, ...changes }, time }).catch(
    (thrown) => thrown,
  )
  expect(InputError.is(error), String(error)).toBe(true)
  return error.message
}

describe('the size of a model', () => {
  it('has a stated limit in every integer option', () => {
    // The stand-in for data describes arrays that exist; a probe is an index into the solver's state.
    const models = registry.providers(MODEL).filter(({ id }) => id !== 'snapshots')
    expect(models.flatMap(unboundedOptions)).toEqual(['external.probes'])
  })

  it('is refused with the key and the limit', async () => {
    expect(await refusalOf('burgers', { cells: HUGE })).toBe(
      'model.cells: 1000000000000 is too large. Use at most 20000000.',
    )
  })

  const pairs = Object.entries(TINY_CASES).flatMap(([id, { model }]) =>
    ['cells', 'nodes'].filter((key) => model[key]?.length === 2).map((key) => [id, key]),
  )
  const square = { domain: Array(2).fill([0, 1]) }

  it.each([...pairs, ['euler', 'cells', square], ['conservation-law', 'cells', square]])(
    'is limited in the product of the axes of %s',
    async (id, key, rest) => {
      expect(await refusalOf(id, { ...rest, [key]: [1e6, 1e4] })).toMatch(
        new RegExp(
          `^model.${key}: A grid of 1000000 by 10000 .* at most (${2 ** 26}|${2 ** 28}) in all`,
        ),
      )
    },
  )

  it('is limited by the memory of a finite-volume kernel', async () => {
    expect(await refusalOf('nozzle', { cells: 1e8 })).toMatch(/^model\.cells: .* at most 67108864/)
  })

  const meshed = Object.keys(TINY_CASES).filter((id) => TINY_CASES[id].model.mesh)

  it.each(meshed)('is limited in the elements of a rectangle for %s', async (id) => {
    expect(await refusalOf(id, { mesh: { rectangle: { cells: [1e6, 1e6] } } })).toMatch(
      /^model\.mesh\.rectangle\.cells: .* 2000000000000 elements; the limit is 12000000\./,
    )
  })

  it.each([{ across: 1e5 }, { length: HUGE }, { stretch: 1e-12, length: 1e5 }])(
    'is limited in the elements of a channel with %o',
    async (channel) => {
      expect(await refusalOf('incompressible-navier-stokes', { mesh: { channel } })).toMatch(
        /^model\.mesh\.channel: .*the limit is 12000000\./,
      )
    },
  )

  it('is limited in blocks times cells', async () => {
    expect(await refusalOf('thermal-block', { blocks: [10, 10], cells: 500 })).toMatch(
      /^model\.cells: .* 50000000 elements; the limit is 12000000\./,
    )
  })
})

it.each([
  ['fem-fct', 'iterations'],
  ['forecasting', 'memory'],
  ['lagrangian', 'extraSnapshots'],
  ['lspg', 'iterations'],
  ['stiefel-basis', 'substeps'],
])('%s limits its %s, which nothing else would cut short', (id, key) => {
  const { options } = registry.providers().find((provider) => provider.id === id)
  expect(options.shape[key].safeParse(HUGE).error.issues).toMatchObject([{ maximum: 1e6 }])
})
