import { type Logger, type Program, type Registry, withinFile } from '@subspan/core'
import type { RomData } from '../rom/data'
import { decodeRom, encodeRom } from '../rom/file'
import { mapPrograms } from '../rom/programs'
import { loadRom, type ReducedModel } from '../rom/reduced-model'
import { type PredictionTimes, retimeRom } from '../rom/retime'
import { readInput, writeAtomically } from './files'
import { locateProgram } from './program'

export function readRom(file: string): Promise<RomData> {
  return withinFile(file, async () => decodeRom(await readInput(file)))
}

/** A model of an external solver opens only with one of these. */
export interface OpenRomOptions extends PredictionTimes {
  /** Lets it start the command that the file names. */
  readonly allowSolver?: boolean
  /** A command to start in place of that one, in the working folder. */
  readonly solver?: readonly string[]
}

function permit(logger: Logger, saved: Program, { allowSolver, solver }: OpenRomOptions): Program {
  if (solver) return locateProgram({ run: solver }, '.')
  if (!allowSolver) return saved
  const program = locateProgram({ run: saved.words, watch: saved.watch }, saved.folder)
  if (program.digest !== saved.digest)
    logger.warn("The solver's files have changed since this model was trained.")
  return program
}

/** Reads a `.rom` file and builds its online model. */
export function openRom(
  registry: Registry,
  file: string,
  options: OpenRomOptions = {},
): Promise<ReducedModel> {
  return withinFile(file, async () => {
    const data = await readRom(file)
    const { logger } = registry.services
    let hasSolver = false
    const study = mapPrograms(data.case, (saved) => {
      hasSolver = true
      return permit(logger, saved, options)
    })
    if (!hasSolver && (options.solver || options.allowSolver))
      logger.warn('This model has no external solver, so naming or allowing one has no effect.')
    return loadRom(registry, await retimeRom(registry, { ...data, case: study }, options))
  })
}

/** Writes a `.rom` file whole, or leaves any earlier one as it was. */
export function writeRom(file: string, data: RomData): Promise<void> {
  return writeAtomically(file, encodeRom(data))
}
