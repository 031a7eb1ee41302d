import {
  CLIPPING,
  InputError,
  type Limiter,
  locateEntry,
  type Model,
  type Provider,
  type Stabilizer,
} from '@subspan/core'
import * as z from 'zod'

const range = z.strictObject({
  min: z.number().optional().describe('The least value.'),
  max: z.number().optional().describe('The largest value.'),
})

const options = z.strictObject({
  floor: z
    .number()
    .positive()
    .default(1e-8)
    .describe(
      'The least density, and internal energy in a unit volume, in the units of the model.',
    ),
  bounds: z
    .record(z.string(), range)
    .optional()
    .describe("Bounds by field, for any model, in place of the model's own clipping."),
})

type Bounds = Record<string, z.output<typeof range>>

export const clip: Provider<Stabilizer, typeof options> = {
  id: 'clip',
  summary: 'Clips each decoded state, so that density and temperature stay positive.',
  citation:
    'Ching, Blonigan, Rizzi, Howard and Fike, "Quantifying the impact of the initial guess for projection-based model reduction of steady hypersonic aerodynamics", eqs. (7) to (9).',
  options,
  create: ({ floor, bounds }) => ({
    limit(model, entries) {
      if (bounds) return clamp(model, bounds, entries)
      const clipping = CLIPPING.of(model)
      if (clipping) return clipping(floor)
      throw new InputError(`The model lacks the "clipping" capability (${CLIPPING.summary}).`, {
        fix: `Give bounds by field, as in "bounds: { ${model.fields[0].name}: { min: 0 } }".`,
      })
    },
  }),
}

function checkBounds({ fields }: Model, bounds: Bounds): void {
  const names = fields.map(({ name }) => name)
  for (const [name, { min = -Infinity, max = Infinity }] of Object.entries(bounds)) {
    const path = ['bounds', name]
    if (!names.includes(name)) {
      throw new InputError(`The model has no field "${name}".`, {
        path,
        fix: `Use one of ${names.join(', ')}.`,
      })
    }
    if (min > max) throw new InputError(`The least value, ${min}, is above ${max}.`, { path })
  }
}

function clamp(model: Model, bounds: Bounds, entries?: Int32Array): Limiter {
  checkBounds(model, bounds)
  const ranges = Array.from(
    { length: entries?.length ?? model.size },
    (_, i) => bounds[locateEntry(model.fields, entries?.[i] ?? i)?.field ?? ''],
  )
  const lows = Float64Array.from(ranges, (range) => range?.min ?? -Infinity)
  const highs = Float64Array.from(ranges, (range) => range?.max ?? Infinity)
  return (state) => {
    let changed = false
    for (let i = 0; i < state.length; i++) {
      if (!(state[i] < lows[i] || state[i] > highs[i])) continue
      state[i] = state[i] < lows[i] ? lows[i] : highs[i]
      changed = true
    }
    return changed
  }
}
