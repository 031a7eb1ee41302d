import { InputError, type Progress, type Registry } from '@subspan/core'
import { resolveCase } from './case/resolve'
import type { CaseInput } from './case/schema'
import type { RomData } from './rom/data'
import { CaseTrainer, type TrainerOptions } from './rom/train'
import { sourceOf } from './runs/source'
import { throwIfAborted } from './simulation/abort'

/** The keys of a case, with one entry of `roms` as `rom`. */
export interface TrainingInput
  extends Pick<
    CaseInput,
    'name' | 'model' | 'time' | 'spinUp' | 'parameters' | 'basis' | 'accuracy'
  > {
  readonly rom: NonNullable<CaseInput['roms']>[string]
}

/** How `trainRom` runs the full model, and reports its progress. */
export interface TrainRomOptions extends TrainerOptions {
  /** Told the share done, from 0 to 1, of each stage in turn, in place of the registry's progress. */
  readonly onProgress?: (share: number, stage: string) => void
}

const NAME = 'rom'

/**
 * Runs the full model at the training points and trains one reduced model. A few
 * more runs measure it, for the `trust` of its predictions.
 *
 * @returns Plain data, for `loadRom` and `encodeRom`.
 * @throws InputError with the path of the key at fault; FullModelError if a run does not finish.
 */
export async function trainRom(
  given: Registry,
  { rom, ...setting }: TrainingInput,
  { onProgress, ...options }: TrainRomOptions = {},
): Promise<RomData> {
  const progress = onProgress ? progressTo(onProgress) : given.services.progress
  const registry = { ...given, services: { ...given.services, progress } }
  const study = await resolveCase(registry, { ...setting, roms: { [NAME]: rom } }).catch(
    (error: unknown) => {
      if (!InputError.is(error) || error.details.path?.[0] !== 'roms') throw error
      throw error.with({ path: error.details.path.slice(1) })
    },
  )
  const source = sourceOf(registry, study, options)
  const { runAt } = source
  const { train } = await source.caseRuns(false)
  const bar = progress.start('Reduced model')
  try {
    await throwIfAborted(options.signal)
    const { data } = await new CaseTrainer(registry, study, train, { ...options, runAt }).train(
      NAME,
    )
    await throwIfAborted(options.signal)
    bar.update(1)
    return data
  } finally {
    bar.finish()
  }
}

function progressTo(listener: NonNullable<TrainRomOptions['onProgress']>): Progress {
  return {
    start(stage) {
      listener(0, stage)
      return { update: (share) => listener(Math.min(share, 1), stage), finish: () => undefined }
    },
  }
}
