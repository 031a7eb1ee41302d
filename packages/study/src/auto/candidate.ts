import { HYPERREDUCTION, type PartSpec, type Registry, type TimeGrid } from '@subspan/core'
import type { RomInput } from '../case/entry-recipe'

/** One point of the search. */
export interface Candidate {
  readonly kind: 'projection' | 'surrogate'
  readonly method: PartSpec
  /** Without its sizes, which follow from `modes` and `sampling`. */
  readonly hyperreduction?: PartSpec
  /** A place in `SAMPLING`. */
  readonly sampling: number
  readonly stabilizer?: string
  /** Without `modes`. */
  readonly basis: PartSpec
  readonly modes: number
  readonly windows: number
  /** The time step is about `STRIDE` to this power times the case's. */
  readonly coarseness: number
  /** In place of the case's. */
  readonly integrator?: string
}

/** What turns a candidate's relative sizes into numbers. */
export interface Scale {
  readonly grid: TimeGrid
  readonly unknowns: number
  readonly target: number
}

/** The basis sizes that are tried. */
export const MODES: readonly number[] = [
  1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20, 24, 28, 34, 40, 48, 56, 68, 80, 96, 128,
]

/** From lean to generous: modes and samples for each mode of the state, or a share of the target. */
export const SAMPLING: readonly { modes: number; samples: number; tolerance: number }[] = [
  { modes: 1, samples: 1.5, tolerance: 1 },
  { modes: 1.5, samples: 2.5, tolerance: 1e-1 },
  { modes: 2, samples: 4, tolerance: 1e-2 },
  { modes: 2, samples: 8, tolerance: 1e-3 },
  { modes: 3, samples: 16, tolerance: 1e-4 },
]

const STRIDE = Math.SQRT2

/** The size so many places along `MODES`; undefined beyond its ends. */
export function modesBeside(modes: number, places: number): number | undefined {
  return MODES[MODES.indexOf(modes) + places]
}

/** Whole steps in each window, so that windows, and their bases, are the same for any step. */
export function stepsOf(
  { coarseness, windows }: Pick<Candidate, 'coarseness' | 'windows'>,
  { steps }: TimeGrid,
): number {
  if (coarseness === 0) return steps
  return windows * Math.ceil(steps / (windows * STRIDE ** coarseness) - 1e-9)
}

/** Sets the conventional keys that the provider has: `tolerance`, or else `modes` and `samples`. */
function sized(registry: Registry, part: PartSpec, candidate: Candidate, scale: Scale): PartSpec {
  const { shape } = registry.provider(HYPERREDUCTION, part).options
  const level = SAMPLING[candidate.sampling]
  if ('tolerance' in shape)
    return { ...part, tolerance: Number((level.tolerance * scale.target).toPrecision(2)) }
  const sizes = (['modes', 'samples'] as const)
    .filter((key) => key in shape)
    .map((key) => [key, Math.min(scale.unknowns, Math.ceil(level[key] * candidate.modes))])
  return { ...part, ...Object.fromEntries(sizes) }
}

export function entryOf(registry: Registry, candidate: Candidate, scale: Scale): RomInput {
  const { kind, method, hyperreduction, stabilizer, basis, modes, windows, integrator } = candidate
  const { grid } = scale
  const steps = stepsOf(candidate, grid)
  const time = {
    ...(integrator && { use: integrator }),
    ...(steps !== grid.steps && {
      step: Number(((grid.step * grid.steps) / steps).toPrecision(12)),
    }),
  }
  return {
    [kind]: method,
    ...(hyperreduction && { hyperreduction: sized(registry, hyperreduction, candidate, scale) }),
    ...(stabilizer && { stabilization: [stabilizer] }),
    basis: { ...basis, modes },
    ...(windows > 1 && { windows }),
    ...(Object.keys(time).length > 0 && { time }),
  }
}

export function methodOf({ method, hyperreduction }: Candidate): string {
  return hyperreduction ? `${method.use} + ${hyperreduction.use}` : method.use
}

function textOf(option: unknown): string {
  return typeof option === 'object' && option ? Object.values(option).join(' ') : String(option)
}

/** Such as "modes 8, windows 4, samples 32, steps 50". */
export function settingsOf(candidate: Candidate, entry: RomInput, grid: TimeGrid): string {
  const { method, basis, modes, windows, stabilizer, integrator } = candidate
  const optionsOf = (part: unknown, prefix = ''): string[] =>
    Object.entries(part ?? {})
      .filter(([key]) => key !== 'use')
      .map(([key, value]) => `${prefix}${key} ${textOf(value)}`)
  const steps = stepsOf(candidate, grid)
  const words = [
    `modes ${modes}`,
    windows > 1 && `windows ${windows}`,
    ...optionsOf(basis),
    ...optionsOf(method),
    ...optionsOf(entry.hyperreduction, `${candidate.hyperreduction?.use} `),
    stabilizer,
    integrator,
    steps !== grid.steps && `steps ${steps}`,
  ]
  return words.filter(Boolean).join(', ')
}
