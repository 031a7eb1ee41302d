// Reading a case takes YAML and the whole schema, so only the commands that have one import this.
import type { Registry } from '@subspan/core'
import type { Case } from '@subspan/study'
import type { CaseSource } from '@subspan/study/internal'
import { readCase, withCase } from '@subspan/study/node/internal'
import { findCase } from './assets'

/** Reads a case file or bundled example, with the overrides of `--set`. */
export function readNamedCase(name: string, settings?: readonly string[]): Promise<CaseSource> {
  return readCase(findCase(name), settings)
}

export function workOnCase<T>(
  registry: Registry,
  source: CaseSource,
  work: (study: Case, source: CaseSource) => Promise<T>,
  ignored: readonly string[],
): Promise<T> {
  const kept = Object.entries(source.content as object).filter(([key]) => !ignored.includes(key))
  return withCase(registry, { ...source, content: Object.fromEntries(kept) }, (study) =>
    work(study, source),
  )
}
