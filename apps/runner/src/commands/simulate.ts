import { MODEL, type PartSpec, type Registry } from '@subspan/core'
import { simulate, warnOfUnstableStep } from '@subspan/study'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { type Scene, sceneOf, writeSeries, writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder } from '../session'

async function sceneFor(registry: Registry, spec: PartSpec): Promise<Scene> {
  const model = await registry.create(MODEL, spec)
  try {
    return sceneOf(model)
  } finally {
    model.dispose?.()
  }
}

export default async function simulateCommand(
  name: string,
  flags: CommonFlags & { readonly vtk?: boolean },
): Promise<ExitStatus> {
  const { registry, logger, withCase } = await openSession(flags)
  let scene: Scene | undefined
  const result = await withCase(name, async ({ model, integrator, grid }) => {
    if (flags.vtk) scene = await sceneFor(registry, model)
    const bar = registry.services.progress.start('Full model')
    return simulate(registry, { model, integrator, grid, parameters: {} }, bar.update).finally(
      bar.finish,
    )
  })
  warnOfUnstableStep(logger, [result])
  const folder = outputFolder(flags, name)
  await writeSolution(folder, result)
  if (scene) await writeSeries(folder, 'states', scene, result)
  return printSolution(flags, logger, result, folder, { unknowns: result.states.rows })
}
