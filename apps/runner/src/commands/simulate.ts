import { MODEL } from '@subspan/core'
import type { Case, FullRun } from '@subspan/study'
import { sourceOf, spunUpState, sweepWithinMemory } from '@subspan/study/internal'
import { writeTogether } from '@subspan/study/node/internal'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { fieldsOnly } from '../output/prediction-view'
import { sceneOf, writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder, type Session } from '../session'

async function simulateModel(
  { registry, sweepOptions }: Session,
  study: Case,
  flags: CommonFlags,
): Promise<FullRun> {
  const { model, integrator, grid } = study
  const options = flags.executor ? sweepOptions() : undefined
  const initialState = await spunUpState(registry, study, options)
  const task = { model, integrator, grid, parameters: {}, initialState }
  return (await sweepWithinMemory(registry, [task], options))[0]
}

export default async function simulateCommand(
  name: string,
  flags: CommonFlags & { readonly vtk?: boolean },
): Promise<ExitStatus> {
  const session = await openSession(flags, name)
  const { registry, logger, sweepOptions, withCase } = session
  return withCase(name, async (given) => {
    // Only its run tells what the fields of a solver are.
    const once = given.solver && {
      ...given,
      train: [given.solver.parameters],
      solver: { ...given.solver, entry: { ...given.solver.entry, roms: {} } },
    }
    const solved = once && (await sourceOf(registry, once, sweepOptions()).caseRuns(false))
    const model = await registry.create(MODEL, (solved?.study ?? given).model)
    try {
      const scene = flags.vtk ? sceneOf(model) : undefined
      const result = solved?.train[0] ?? (await simulateModel(session, given, flags))
      const folder = outputFolder(flags, name)
      const written = fieldsOnly(model, result.states)
      await writeTogether(folder, { kind: 'solution' }, (files) =>
        writeSolution(files, { ...result, written }, scene),
      )
      return printSolution(flags, logger, model, result, folder, { unknowns: written.rows })
    } finally {
      model.dispose?.()
    }
  })
}
