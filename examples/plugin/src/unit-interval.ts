import type { Provider, Stabilizer } from '@subspan/core'
import * as z from 'zod'

const options = z.strictObject({
  slack: z.number().nonnegative().default(0).describe('How far outside [0, 1] a value may lie.'),
})

/** A truncated basis undershoots ahead of a front, and a negative population would run away. */
export const unitInterval: Provider<Stabilizer, typeof options> = {
  id: 'unit-interval',
  summary: 'Keeps every entry of the decoded state within [0, 1].',
  options,
  create: ({ slack }) => ({
    limit: () => (state) => {
      let changed = false
      for (let i = 0; i < state.length; i++) {
        const bounded = Math.min(Math.max(state[i], -slack), 1 + slack)
        changed ||= bounded !== state[i]
        state[i] = bounded
      }
      return changed
    },
  }),
}
