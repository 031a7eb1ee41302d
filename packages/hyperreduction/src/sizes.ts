import { type HyperreductionTarget, InputError, type ProblemSize } from '@subspan/core'

/** The sizes that a case may give. */
export interface Sizes {
  readonly modes?: number
  readonly jacobianModes?: number
  readonly samples?: number
}

function refuse(key: string, problem: string, fix: string): never {
  throw new InputError(problem, { path: [key], fix })
}

/** Requires state modes <= modes <= samples <= unknowns, of those that are known. */
export function checkSizes(
  sizes: Sizes,
  { unknowns, modes: stateModes = 1 }: Pick<ProblemSize, 'unknowns' | 'modes'>,
): void {
  const { samples } = sizes
  const keys = ['samples', 'modes', 'jacobianModes'] as const
  for (const key of keys) {
    const value = sizes[key]
    if (value === undefined) continue
    const counted = `${value} ${key === 'samples' ? 'samples' : 'modes'}`
    if (value > unknowns)
      refuse(key, `${counted} are more than the ${unknowns} unknowns.`, `Use at most ${unknowns}.`)
    if (value < stateModes) {
      refuse(
        key,
        `${counted} cannot determine the ${stateModes} modes of the state.`,
        `Use at least ${Math.max(stateModes, key === 'samples' ? (sizes.modes ?? 0) : 0)}, or a smaller basis.`,
      )
    }
  }
  const modes = Math.max(sizes.modes ?? 0, sizes.jacobianModes ?? 0)
  if (samples !== undefined && samples < modes) {
    refuse(
      'samples',
      `${samples} samples cannot determine ${modes} modes.`,
      `Use at least ${modes} samples, or at most ${samples} modes.`,
    )
  }
}

/** Checks again, now that the data have settled the size of the basis. */
export function checkTrainedSizes(sizes: Sizes, { model, modes }: HyperreductionTarget): void {
  checkSizes(sizes, { unknowns: model.size, modes })
}

/** Twice the modes of the state, unless the case says otherwise or leaves no room. */
export function snapshotModes({ modes, samples }: Sizes, target: HyperreductionTarget): number {
  return modes ?? Math.min(2 * target.modes, samples ?? target.model.size)
}

/** Twice the modes of the fit, and at least four times those of the state. */
export function oversampledCount(modes: number, target: HyperreductionTarget): number {
  return Math.min(target.model.size, Math.max(2 * modes, 4 * target.modes))
}
