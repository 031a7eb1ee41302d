import { InputError, type ProblemSize, type TemporalSize } from '@subspan/core'

/** The sizes that a case may give. */
export interface Sizes {
  readonly modes?: number
  readonly temporalModes?: number
  readonly samples?: number
  readonly timeSamples?: number
}

export function refuseAbove(
  key: string,
  value: number | undefined,
  most: number,
  reason: string,
): void {
  if (value === undefined || value <= most) return
  throw new InputError(`${value} is more than ${reason}.`, {
    path: [key],
    fix: `Use at most ${most}.`,
  })
}

function refuseBelow(key: string, least: number, problem: string): never {
  throw new InputError(problem, { path: [key], fix: `Use at least ${least}.` })
}

export function requireSpaceTime({ temporal }: ProblemSize): TemporalSize {
  return temporal ?? refuseProjection()
}

export function refuseProjection(): never {
  throw new InputError(
    'This hyper-reduction samples in time, which needs a space-time projection.',
    {
      fix: 'Use the projection "space-time-lspg", or a hyper-reduction such as "gnat" or "sns".',
    },
  )
}

/** Requires state vectors <= residual vectors <= samples, of the sizes that are known. */
export function checkSizes(sizes: Sizes, size: ProblemSize): void {
  const state = requireSpaceTime(size)
  const { samples, timeSamples } = sizes
  for (const key of ['modes', 'samples'] as const)
    refuseAbove(key, sizes[key], size.unknowns, `the ${size.unknowns} unknowns`)
  for (const key of ['temporalModes', 'timeSamples'] as const)
    refuseAbove(key, sizes[key], state.steps, `the ${state.steps} steps`)
  const { modes, temporalModes } = sizes
  const unknowns = (size.modes ?? 1) * state.modes
  if (modes && temporalModes && modes * temporalModes < unknowns) {
    const problem = `${modes} x ${temporalModes} modes of the residual cannot determine ${unknowns} unknowns.`
    const least = Math.ceil(unknowns / temporalModes)
    if (least <= size.unknowns) refuseBelow('modes', least, problem)
    refuseBelow('temporalModes', Math.ceil(unknowns / modes), problem)
  }
  if (samples && timeSamples)
    checkSamples(
      samples,
      timeSamples,
      Math.max(unknowns, (modes ?? 1) * (temporalModes ?? 1)),
      state,
    )
}

export function checkSamples(
  samples: number,
  timeSamples: number,
  vectors: number,
  { steps }: { readonly steps: number },
): void {
  if (samples * timeSamples >= vectors) return
  const problem = `${samples} x ${timeSamples} samples cannot determine ${vectors} space-time modes.`
  const least = Math.ceil(vectors / samples)
  if (least <= steps) refuseBelow('timeSamples', least, problem)
  refuseBelow('samples', Math.ceil(vectors / timeSamples), problem)
}
