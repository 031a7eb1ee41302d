import {
  type Chart,
  COMPUTED_START,
  MODEL,
  type Model,
  type Registry,
  type TrainingRun,
} from '@subspan/core'
import type { Case } from '../case/resolve'
import { pointsOf } from '../case/varied'
import type { FieldSpread } from '../errors/spread'
import { findAffineStart } from './affine-start'
import type { RomData } from './data'
import { createOnlineParts, partsOf } from './parts'
import { parameterRanges, providerRecords } from './records'
import { roundWindow } from './rounding'
import { type CaseBases, hyperreductionOf } from './train-bases'
import { trainWindows, windowsOf } from './train-windows'
import { releaseCopies, workingVariables } from './variables'

/** A reduced model fresh from training, with the charts that its methods drew. */
export interface TrainedRom {
  readonly data: RomData
  readonly charts: readonly Chart[]
  /** For the basis and the projection; a shared basis counts in full. */
  readonly seconds: number
  /** What its evidence took on top of that, if it has any. */
  readonly evidenceSeconds?: number
}

export interface ModelTraining {
  readonly study: Case
  readonly runs: readonly TrainingRun[]
  readonly spread: readonly FieldSpread[]
  readonly bases: CaseBases
  readonly signal?: AbortSignal
}

function ownInitialState(model: Model): Float64Array {
  const state = new Float64Array(model.size)
  model.initialState(state)
  return state
}

/** The bases and the projection of one of a case's reduced models. */
export async function trainModel(
  registry: Registry,
  name: string,
  full: Model,
  { study, runs, spread, bases: caseBases, signal }: ModelTraining,
): Promise<TrainedRom> {
  const { services } = registry
  const recipe = study.roms[name]
  const parts = await createOnlineParts(registry, recipe)
  const hyperreduction = await hyperreductionOf(registry, recipe)
  const variables = workingVariables(full, parts.stabilizers)
  const { model } = variables
  const converted: TrainingRun[] = []
  try {
    for (const run of runs) converted.push(variables.convert(run, services))
    const spans = windowsOf(services, recipe, { ...parts, model, runs: converted })
    const { bases, seconds } = await caseBases.of({ ...parts, recipe, variables, windows: spans })
    const start = services.clock()
    const sameStart = study.spinUp !== undefined
    const setting = { parts, model, hyperreduction, spans, bases, sameStart, signal }
    const { windows, charts } = await trainWindows(services.linalg, setting)
    const points = pointsOf(runs)
    const data: RomData = {
      name,
      case: { name: study.name, model: study.model, rom: recipe },
      providers: providerRecords(registry, [
        { kind: MODEL, spec: study.model },
        ...partsOf(recipe),
      ]),
      unknowns: model.size,
      ...(COMPUTED_START.of(full) && { initialState: ownInitialState(full) }),
      training: { points, range: parameterRanges(study.greedy ? study.train : points), spread },
      windows: windows.map((window) => roundWindow(window, recipe.significantBits)),
    }
    const affineStart = sameStart ? undefined : findAffineStart(services, model, data)
    return {
      data: { ...data, ...(affineStart && { affineStart }) },
      charts,
      seconds: seconds + services.clock() - start,
    }
  } finally {
    releaseCopies(services, converted, runs)
    caseBases.release(name)
  }
}
