import { simulate } from '@subspan/study'
import type { ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { writeSolution } from '../output/solution-files'
import { printSolution } from '../output/solution-summary'
import { openSession, outputFolder } from '../session'

export default async function simulateCommand(
  name: string,
  flags: CommonFlags,
): Promise<ExitStatus> {
  const { registry, logger, withCase } = await openSession(flags)
  const result = await withCase(name, ({ model, integrator, grid }) => {
    const bar = registry.services.progress.start('Full model')
    return simulate(registry, { model, integrator, grid, parameters: {} }, bar.update).finally(
      bar.finish,
    )
  })
  const folder = outputFolder(flags, name)
  await writeSolution(folder, result)
  return printSolution(flags, logger, result, folder, { unknowns: result.states.rows })
}
