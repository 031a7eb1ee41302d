import { join } from 'node:path'
import type { Registry, TrainingRun } from '@subspan/core'
import {
  type Case,
  type CaseRuns,
  createTrainer,
  loadRom,
  type ReducedModel,
  type RunSummary,
  runStudy,
  type StudyResult,
  type SweepOptions,
  simulateCase,
} from '@subspan/study'
import { openCase } from '@subspan/study/node'

/** The public API, bound to a registry and to one paper's folder of case files. */
export interface Lab {
  readonly registry: Registry
  /** A case file of this paper, with `path.to.key=value` overrides. */
  load(file: string, ...overrides: string[]): Promise<Case>
  /** The full model at the case's training and test points. */
  simulate(study: Case): Promise<CaseRuns>
  /** Every reduced model of the case by name, trained on these runs or else on the case's own. */
  train(study: Case, runs?: readonly TrainingRun[]): Promise<Record<string, ReducedModel>>
  /** What `subspan run` computes. */
  run(study: Case): Promise<StudyResult>
}

export function createLab(registry: Registry, folder: string, options: SweepOptions): Lab {
  const simulate = (study: Case): Promise<CaseRuns> => simulateCase(registry, study, options)
  return {
    registry,
    load: async (file, ...overrides) => openCase(registry, join(folder, file), { set: overrides }),
    simulate,
    async train(study, runs) {
      const training = runs ?? (await simulate({ ...study, test: [] })).train
      const trainer = createTrainer(registry, study, training, { evidence: false })
      const models: Record<string, ReducedModel> = {}
      for (const name of Object.keys(study.roms))
        models[name] = await loadRom(registry, (await trainer.train(name)).data)
      return models
    },
    run: (study) => runStudy(registry, study, { ...options, evidence: false }),
  }
}

/** The summary of one reduced model at one test point. */
export function runOf({ roms }: StudyResult, rom: string, test = 0): RunSummary {
  const run = roms.find(({ name }) => name === rom)?.runs[test]
  if (!run) throw new Error(`The study has no run of "${rom}" at test point ${test}.`)
  return run.summary
}

export function errorOf(result: StudyResult, rom: string, test = 0): number | null {
  return runOf(result, rom, test).error.relative
}
