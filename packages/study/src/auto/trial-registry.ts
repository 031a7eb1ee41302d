import {
  type Kind,
  MODEL,
  type Model,
  type Part,
  type PartSpec,
  type Registry,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import { SILENT, withServices } from '../with-services'
import { shareBases } from './shared-bases'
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

  const linalg = watchedBackend(base.services.linalg, watchdog)
  const registry = shareBases(withServices(base, { ...SILENT, linalg }))
  const { create } = registry

  async function createShared<T>(kind: Kind<T>, part: Part): Promise<T> {
    if (kind.name !== MODEL.name || part !== modelSpec) return create(kind, part)
    model.setParameters(model.parameters)
    return model as T
  }

  return { registry: Object.assign(registry, { create: createShared }), model, dispose }
}
