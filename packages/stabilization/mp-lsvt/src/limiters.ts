import {
  fieldIndices,
  InputError,
  type KeyPath,
  type Limiter,
  type Model,
  suggest,
} from '@subspan/core'
import * as z from 'zod'

const fraction = z.number().positive().max(1)
const burning = {
  above: z.number().positive().describe('It acts where the temperature is above this.'),
  margin: z.number().nonnegative().default(1e-5).describe('How far from burnt the gas may be.'),
}

const species = z.discriminatedUnion('use', [
  z.strictObject({
    use: z.literal('premixed').describe('Caps the reactant; eq. (80).'),
    ...burning,
    reactant: z.string().default('Y').describe("The reactant's mass fraction."),
  }),
  z.strictObject({
    use: z.literal('non-premixed').describe('Caps whichever reactant is short; eq. (81).'),
    ...burning,
    fuel: z.string().describe("The fuel's mass fraction."),
    oxidizer: z.string().describe("The oxidizer's mass fraction."),
    ratio: z.number().positive().describe('The stoichiometric mass of oxidizer to one of fuel.'),
  }),
  z.strictObject({
    use: z.literal('flamelet').describe('Holds transported scalars; eqs. (83) and (84).'),
    ...burning,
    progress: z.string().default('C').describe('The progress variable.'),
    burnt: fraction.default(1).describe('Its value in burnt gas.'),
    mixture: z.string().default('Z').describe('The mixture fraction.'),
    stoichiometric: fraction
      .optional()
      .describe('Its stoichiometric value; if left out, the flame is premixed.'),
  }),
])

export const limiterOptions = {
  temperature: z
    .tuple([z.number(), z.number()])
    .optional()
    .describe('Keeps the variable T between these limits.'),
  species: species.optional().describe('Keeps reactants out of burnt gas.'),
}

type Limits = z.output<z.ZodObject<typeof limiterOptions>>

/** For each cell of the limiter's state, where a variable is. */
type Locate = (name: string, path: KeyPath) => Int32Array

/** Limits the species of one cell. True if it changed any. */
type CellLimiter = (state: Float64Array, cell: number) => boolean

function clamp(state: Float64Array, entry: number, low: number, high: number): boolean {
  const value = state[entry]
  if (!(value < low || value > high)) return false
  state[entry] = value < low ? low : high
  return true
}

/** First the temperature, then the species where it is high. */
export function flameLimiter(
  { temperature, species }: Limits,
  model: Model,
  entries?: Int32Array,
): Limiter {
  const locate = locator(model, entries)
  const temperatures = locate('T', [temperature ? 'temperature' : 'species'])
  const [low, high] = temperature ?? [-Infinity, Infinity]
  const threshold = species?.above ?? Infinity
  const limitSpecies = species && speciesLimiter(species, locate)
  return (state) => {
    let changed = false
    for (let cell = 0; cell < temperatures.length; cell++) {
      if (clamp(state, temperatures[cell], low, high)) changed = true
      if (state[temperatures[cell]] > threshold && limitSpecies?.(state, cell)) changed = true
    }
    return changed
  }
}

function speciesLimiter(limit: z.output<typeof species>, locate: Locate): CellLimiter {
  const { margin } = limit
  const cap = (entries: Int32Array): CellLimiter => {
    return (state, cell) => clamp(state, entries[cell], -Infinity, margin)
  }
  const hold = (entries: Int32Array, value: number): CellLimiter => {
    return (state, cell) => clamp(state, entries[cell], value - margin, value + margin)
  }
  switch (limit.use) {
    case 'premixed':
      return cap(locate(limit.reactant, ['species', 'reactant']))
    case 'non-premixed': {
      const fuel = locate(limit.fuel, ['species', 'fuel'])
      const oxidizer = locate(limit.oxidizer, ['species', 'oxidizer'])
      const [capFuel, capOxidizer] = [cap(fuel), cap(oxidizer)]
      return (state, cell) => {
        // Z - Zst of eq. (82), times a positive number: the inlet streams drop out.
        const excess = limit.ratio * state[fuel[cell]] - state[oxidizer[cell]]
        const changed = excess >= 0 && capOxidizer(state, cell)
        return (excess <= 0 && capFuel(state, cell)) || changed
      }
    }
    case 'flamelet': {
      const holdProgress = hold(locate(limit.progress, ['species', 'progress']), limit.burnt)
      if (limit.stoichiometric === undefined) return holdProgress
      const holdMixture = hold(locate(limit.mixture, ['species', 'mixture']), limit.stoichiometric)
      return (state, cell) => {
        const changed = holdProgress(state, cell)
        return holdMixture(state, cell) || changed
      }
    }
  }
}

function locator({ fields }: Model, entries?: Int32Array): Locate {
  const positions = entries && new Map(Array.from(entries, (entry, position) => [entry, position]))
  return (name, path) => {
    const field = fields.find((candidate) => candidate.name === name)
    if (!field) {
      const names = fields.map((other) => other.name)
      throw new InputError(`This limiter needs a variable "${name}".`, {
        path,
        fix: suggest(name, names),
      })
    }
    const all = fieldIndices(field)
    if (!positions) return all
    return all.map((entry) => positions.get(entry) ?? -1).filter((position) => position >= 0)
  }
}
