import {
  BASIS,
  defineKind,
  GRIDDED_FIELD,
  HYPERREDUCTION,
  INTEGRATOR,
  InputError,
  isExplicit,
  type Kind,
  type Model,
  type PartSpec,
  PROJECTION,
  type Registry,
  STABILIZER,
  SURROGATE,
} from '@subspan/core'
import * as z from 'zod'
import { DEFAULT_BASIS } from '../case/defaults'
import type { Candidate } from './candidate'

export type Family = Pick<Candidate, 'kind' | 'method' | 'hyperreduction'>

/** What the registry offers to a search. Whether a model allows each is found out later. */
export interface Catalogue {
  /** Those that are likely to be cheap come first. */
  readonly families: readonly Family[]
  readonly bases: readonly PartSpec[]
  readonly stabilizers: readonly string[]
  /** One for each distinct explicit scheme, from the fewest stages to the most. */
  readonly explicitIntegrators: readonly string[]
}

/** Scaling comes first: without it a small field gets no modes. */
const BASIS_STYLES = [
  { center: 'mean', scale: 'rms' },
  { center: 'mean' },
  { center: 'initial', scale: 'rms' },
  { center: 'initial' },
]

/** The providers that need no option. */
function idsOf(registry: Registry, kind: Kind): string[] {
  return registry
    .providers(kind)
    .filter(({ options }) => options.safeParse({}).success)
    .map(({ id }) => id)
}

async function familiesOf(registry: Registry): Promise<Family[]> {
  const surrogates = idsOf(registry, SURROGATE).map(
    (use): Family => ({ kind: 'surrogate', method: { use } }),
  )
  // A projection that takes a hyper-reduction needs one to be fast; the others may be fast as they are.
  const complete: Family[] = []
  const unsampled: Family[] = []
  // One that refines its basis works at the full size.
  const refining: Family[] = []
  for (const use of idsOf(registry, PROJECTION)) {
    if (partOptions(registry, PROJECTION, use).some(([, kind]) => kind === SURROGATE.name)) continue
    const projection = await registry.create(PROJECTION, use).catch(() => undefined)
    const others = projection?.refines ? refining : complete
    const group = projection?.hyperreductions?.length ? unsampled : others
    if (projection) group.push({ kind: 'projection', method: { use } })
  }
  const sampled = idsOf(registry, HYPERREDUCTION).flatMap((use) =>
    unsampled.map((family) => ({ ...family, hyperreduction: { use } })),
  )
  return [...surrogates, ...complete, ...sampled, ...unsampled, ...refining]
}

async function explicitIntegratorsOf(registry: Registry): Promise<string[]> {
  const byScheme = new Map<string, { id: string; stages: number }>()
  for (const id of idsOf(registry, INTEGRATOR)) {
    const integrator = await registry.create(INTEGRATOR, id).catch(() => undefined)
    if (!integrator?.scheme || integrator.drive || !isExplicit(integrator.scheme)) continue
    const key = JSON.stringify([integrator.scheme, registry.provider(INTEGRATOR, id).needs])
    const stages = integrator.scheme.kind === 'runge-kutta' ? integrator.scheme.b.length : 1
    if (!byScheme.has(key)) byScheme.set(key, { id, stages })
  }
  return [...byScheme.values()].sort((a, b) => a.stages - b.stages).map(({ id }) => id)
}

async function allows(registry: Registry, model: Model, style: object): Promise<boolean> {
  try {
    const method = await registry.create(BASIS, { ...DEFAULT_BASIS, ...style })
    method.maxModes(model)
    return true
  } catch (error) {
    if (InputError.is(error)) return false
    throw error
  }
}

export async function catalogueOf(
  registry: Registry,
  model: Model,
  family?: Family['kind'],
): Promise<Catalogue> {
  const allowed: typeof BASIS_STYLES = []
  for (const style of BASIS_STYLES) if (await allows(registry, model, style)) allowed.push(style)
  const scales = model.fields.length > 1 && allowed.some(({ scale }) => scale)
  const styles = allowed.filter(({ center, scale }) =>
    scale ? scales : !scales || center === 'mean',
  )
  // The components of a user's vector may be mere rounding, as across a plane flow.
  const scaled = styles.map((style) =>
    style.scale && GRIDDED_FIELD.of(model) ? { ...style, scale: 'equal' } : style,
  )
  const families = await familiesOf(registry)
  return {
    families: families.filter(({ kind }) => kind === (family ?? kind)),
    bases: (scaled.length > 0 ? scaled : [{}]).map((style) => ({ ...DEFAULT_BASIS, ...style })),
    stabilizers: idsOf(registry, STABILIZER),
    explicitIntegrators: await explicitIntegratorsOf(registry),
  }
}

function partKindOf(schema: z.core.$ZodType): string | undefined {
  const { partKind } = z.globalRegistry.get(schema) ?? {}
  if (typeof partKind === 'string') return partKind
  const { def } = (schema as z.core.$ZodTypes)._zod
  return 'innerType' in def ? partKindOf(def.innerType) : undefined
}

/** The options that are themselves parts, with the name of their kind. */
function partOptions(registry: Registry, kind: Kind, id: string): [key: string, kind: string][] {
  return Object.entries(registry.provider(kind, id).options.shape).flatMap(([key, schema]) => {
    const partKind = partKindOf(schema)
    return partKind ? [[key, partKind]] : []
  })
}

/** The part with each other choice for such an option: its sampler, say. */
export function variantsOf(registry: Registry, kind: Kind, part: PartSpec): PartSpec[] {
  const current = registry.resolve(kind, part)
  return partOptions(registry, kind, part.use).flatMap(([key, partKind]) =>
    idsOf(registry, defineKind(partKind))
      .filter((id) => id !== current[key])
      .map((id) => ({ ...part, [key]: id })),
  )
}
