import { type Model, type Registry, savedCount } from '@subspan/core'
import type { RomRecipe } from '../rom/recipe'
import { checkRecipe } from './check'
import { DEFAULT_BASIS } from './defaults'
import { refuseFiles } from './files'
import { type Case, resolveRom } from './resolve'
import { type CaseInput, caseSchema } from './schema'
import { variedParameters } from './varied'

/** An entry of `roms`, as it is written in a case file. */
export type RomInput = NonNullable<CaseInput['roms']>[string]

/**
 * Resolves and checks one more entry of `roms` for a case.
 *
 * @throws InputError if the case does not allow it.
 */
export async function recipeOf(
  registry: Registry,
  study: Omit<Case, 'test'>,
  model: Model,
  entry: RomInput,
): Promise<RomRecipe> {
  const { integrator, grid } = study
  const { rom } = caseSchema.parse({ roms: { rom: entry } }).roms
  const recipe = await resolveRom(registry, refuseFiles, rom, { integrator, grid }, DEFAULT_BASIS)
  await checkRecipe(registry, recipe, {
    model,
    modelId: study.model.use,
    runs: study.train.length,
    snapshotsPerRun: savedCount(grid),
    varied: variedParameters(study.train),
    sameStart: study.spinUp !== undefined,
  })
  return recipe
}
