import {
  BASIS,
  type Kind,
  MODEL,
  type Model,
  type Part,
  type PartSpec,
  type Registry,
  type Services,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import { sharingBases } from './shared-bases'
import type { Watchdog } from './watchdog'

export interface TrialRegistry {
  readonly registry: Registry
  readonly model: Model
  dispose(): void
}

const ignore = (): void => undefined

function watched<Work extends (...input: never[]) => unknown>(
  work: Work,
  watchdog: Watchdog,
): Work {
  return ((...input: never[]) => {
    watchdog.check()
    return work(...input)
  }) as Work
}

function watchedBackend(linalg: Backend, watchdog: Watchdog): Backend {
  const members = Object.entries(linalg).map(([key, member]) => [
    key,
    typeof member === 'function' ? watched(member.bind(linalg), watchdog) : member,
  ])
  return Object.fromEntries(members)
}

/**
 * The registry as candidates see it. It is silent; it hands out one full model, and shared
 * decompositions; and the model's rate and the back end ask the watchdog first.
 */
export async function trialRegistry(
  base: Registry,
  modelSpec: PartSpec,
  watchdog: Watchdog,
): Promise<TrialRegistry> {
  const model = await base.create(MODEL, modelSpec)
  const dispose = model.dispose?.bind(model) ?? ignore
  Object.assign(model, { rate: watched(model.rate.bind(model), watchdog), dispose: ignore })

  async function build<T>(kind: Kind<T>, part: Part): Promise<T> {
    const { use, ...options } = base.resolve(kind, part)
    return base.provider(kind, use).create(options, services)
  }

  const createBasis = sharingBases((spec) => build(BASIS, spec))
  const registry: Registry = {
    ...base,
    get services(): Services {
      return services
    },
    async create<T>(kind: Kind<T>, part: Part): Promise<T> {
      if (kind.name === BASIS.name) return (await createBasis(base.resolve(kind, part))) as T
      if (kind.name !== MODEL.name || part !== modelSpec) return build(kind, part)
      model.setParameters(model.parameters)
      return model as T
    },
  }
  const services: Services = {
    ...base.services,
    linalg: watchedBackend(base.services.linalg, watchdog),
    logger: { warn: ignore, note: ignore },
    progress: { start: () => ({ update: ignore, finish: ignore }) },
    registry,
  }
  return { registry, model, dispose }
}
