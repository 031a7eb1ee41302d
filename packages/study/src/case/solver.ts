// A case whose model is a program that is run whole. Its fields and times are known only from its runs.
import {
  type DataOpener,
  InputError,
  type ParameterValues,
  type PartSpec,
  type Registry,
  SOLVER,
  withinKey,
} from '@subspan/core'
import { type FileOpener, resolveWithFiles } from './files'
import type { CaseEntry } from './schema'

/** What it takes to make such a case's runs, to read them, and to resolve the case anew. */
export interface CaseSolver {
  readonly spec: PartSpec
  /** Names and default values. */
  readonly parameters: ParameterValues
  readonly open: DataOpener
  readonly entry: Pick<CaseEntry, 'basis' | 'roms'>
}

export function namesSolver(registry: Registry, { model }: CaseEntry): boolean {
  const id = typeof model === 'string' ? model : model?.use
  return registry.providers(SOLVER).some((provider) => provider.id === id)
}

function refuseStrayKeys(entry: CaseEntry): void {
  const stray = (['time', 'spinUp', 'data'] as const).find((key) => entry[key])
  const path = stray ? [stray] : entry.parameters.greedy && ['parameters', 'greedy']
  if (path)
    throw new InputError('This solver is run whole, and sets its own times.', {
      path,
      fix: stray ? 'Remove this key.' : 'Remove this key: `subspan auto` places the runs.',
    })
  for (const [name, rom] of Object.entries(entry.roms)) {
    const key = (['projection', 'hyperreduction', 'estimator'] as const).find((own) => rom[own])
    if (key)
      throw new InputError('This needs equations, and a solver that is run whole gives none.', {
        path: ['roms', name, key],
        fix: 'Use "surrogate" alone.',
      })
  }
}

/** Checks all that can be checked before the first run. */
export async function resolveSolver(
  registry: Registry,
  entry: CaseEntry,
  open: FileOpener,
): Promise<CaseSolver> {
  refuseStrayKeys(entry)
  return withinKey(['model'], async () => {
    if (!open.expand)
      throw new InputError('No program can be run here.', {
        fix: 'Read the case with openCase, from @subspan/study/node.',
      })
    const spec = await resolveWithFiles(registry, open, SOLVER, entry.model as PartSpec)
    const { parameters } = await registry.create(SOLVER, spec)
    return { spec, parameters, open, entry: { basis: entry.basis, roms: entry.roms } }
  })
}
