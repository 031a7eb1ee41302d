import {
  BASIS,
  INTEGRATOR,
  MODEL,
  type RegisteredProvider,
  type Registry,
  SOLVER,
} from '@subspan/core'
import * as z from 'zod'
import { caseSchema, gridKeys } from './schema'

export type JsonSchema = z.core.JSONSchema.JSONSchema

/** What may be written for a schema. An option that holds a part keeps its `partKind`. */
export function toJsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      // zod bounds every integer by the safe range, which tells a reader nothing.
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum
    },
  })
  return converted
}

/** Replaces each part by a reference to the definition of its kind, and collects those kinds. */
function linkParts(node: unknown, kinds: Set<string>): unknown {
  if (Array.isArray(node)) return node.map((item) => linkParts(item, kinds))
  if (node === null || typeof node !== 'object') return node
  const { partKind, description, default: fallback } = node as JsonSchema
  if (typeof partKind === 'string') {
    kinds.add(partKind)
    return { $ref: `#/$defs/${partKind}`, description, default: fallback }
  }
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => [key, linkParts(value, kinds)]),
  )
}

function providerForms({ id, kind, summary, options }: RegisteredProvider): JsonSchema[] {
  const schema = toJsonSchema(
    kind === INTEGRATOR.name ? z.strictObject({ ...options.shape, ...gridKeys }) : options,
  )
  const required = schema.required ?? []
  // These two may be laid over the case's own, and then name no provider.
  const inherits = kind === INTEGRATOR.name || kind === BASIS.name
  const withOptions: JsonSchema = {
    ...schema,
    description: summary,
    properties: { use: { const: id }, ...schema.properties },
    required: inherits ? [] : ['use', ...required],
  }
  return required.length === 0 ? [{ const: id, description: summary }, withOptions] : [withOptions]
}

/** The JSON Schema of case files, for the providers that this registry has. */
export function caseJsonSchema(registry: Registry): JsonSchema {
  const kinds = new Set<string>()
  const root = linkParts(toJsonSchema(caseSchema), kinds) as JsonSchema
  const $defs: Record<string, JsonSchema> = {}
  // A set's iterator also visits the kinds that nested parts add on the way.
  for (const kind of kinds) {
    const forms = registry
      .providers()
      .filter(
        (provider) =>
          provider.kind === kind || (kind === MODEL.name && provider.kind === SOLVER.name),
      )
      .flatMap(providerForms)
    $defs[kind] =
      forms.length > 0 ? (linkParts({ anyOf: forms }, kinds) as JsonSchema) : { not: {} }
  }
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Subspan case',
    ...root,
    $defs,
  }
}
