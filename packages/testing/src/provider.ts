import type { Kind, Part, Registry } from '@subspan/core'
import { type Check, ensure } from './check'

interface Described {
  readonly description?: string
  /** The schema within a default or an optional. */
  unwrap?(): Described
}

function isDescribed(schema: Described): boolean {
  return Boolean(schema.description || (schema.unwrap && isDescribed(schema.unwrap())))
}

/** What help, validation and saved models need of any provider. */
export function providerCheck(registry: Registry, kind: Kind, part: Part): Check {
  return {
    name: 'its options are described, strict, and the same when parsed again',
    async run() {
      const { summary, options } = registry.provider(kind, part)
      ensure(summary.trim(), 'It has no summary.')
      for (const [key, schema] of Object.entries(options.shape))
        ensure(isDescribed(schema), `The option "${key}" has no description.`)
      const resolved = registry.resolve(kind, part)
      const { use: _, ...given } = resolved
      ensure(
        !options.safeParse({ ...given, 'no such option': 1 }).success,
        'It accepts unknown options. Use z.strictObject.',
      )
      ensure(
        JSON.stringify(registry.resolve(kind, resolved)) === JSON.stringify(resolved),
        'Parsing its parsed options changes them. Remove the transform.',
      )
    },
  }
}
