import { BASIS, InputError, type PartSpec, type Registry } from '@subspan/core'
import { norm } from '@subspan/linalg'
import { DEFAULT_BASIS } from '../case/defaults'
import type { RomInput } from '../case/entry-recipe'
import { SILENT, withServices } from '../with-services'
import type { CrossValidator, Validated, ValidationData } from './cross-validate'

/** The settings of the basis. Those that are left out are chosen. */
export interface BasisChoices {
  /** Keep at most this many modes. */
  readonly modes?: number
  /** Keep the fewest modes that hold this share of the energy. */
  readonly energy?: number
  /** What to subtract: nothing, the mean snapshot or the first. */
  readonly center?: 'none' | 'mean' | 'initial'
  /** Divide each component by the `rms` of its variation, or give each scalar, vector and tensor `equal` energy. */
  readonly scale?: 'none' | 'rms' | 'equal'
}

/** A surrogate, whose options may depend on the number of modes. */
export type Method = (modes: number) => PartSpec

export interface Choice {
  readonly method: PartSpec
  readonly modes: number
  readonly entry: RomInput
  readonly validated?: Validated
}

export interface ChoiceSetting {
  readonly registry: Registry
  readonly data: ValidationData
  readonly validator: CrossValidator
  readonly given: BasisChoices & { readonly windows?: number }
  /** Whether the methods evolve in time, so that too many modes can do harm. */
  readonly evolves: boolean
}

type Style = Required<Pick<BasisChoices, 'center' | 'scale'>>

interface Sized {
  readonly style: Style
  /** The numbers of modes at `TRUNCATIONS`, and what each number leaves out. */
  readonly sizes: readonly number[]
  readonly truncations: readonly number[]
}

/** A later candidate must beat an earlier, safer one by this ratio, and by more than rounding. */
const BETTER = { ratio: 0.98, rounding: 1e-10 }
const FEWER_MODES = [128, 96, 64, 48, 32, 25, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2, 1]
/** The share of the variation that the modes leave out: as a rule, and then where that limits the error. */
const TRUNCATIONS = [1e-3, 1e-4, 1e-6, 1e-9]
/** Modes that hold at most this share of the variation, and change the error by less than this ratio, are noise. */
const NOISE = { share: 0.01, ratio: 1.01 }
/** Between all the runs the error is far below that of left-out ones. This share of it is negligible. */
const NEGLIGIBLE = 0.03
const MOST_MODES = 192

function scoreOf({ validated }: Choice): number {
  if (!validated) return Number.MAX_VALUE
  return validated.worst ?? validated.relative
}

function beats(challenger: Choice, holder: Choice): boolean {
  return scoreOf(challenger) < BETTER.ratio * scoreOf(holder) - BETTER.rounding
}

function bestOf(choices: readonly Choice[], wins = beats): Choice {
  return choices.reduce((holder, next) => (wins(next, holder) ? next : holder))
}

function stylesOf({ given, data }: ChoiceSetting): Style[] {
  const centres = given.center ? [given.center] : (['mean', 'none'] as const)
  // The components of one vector are measured together, so scaling them apart seldom helps.
  const usual = data.spread.length > 1 ? (['equal', 'none'] as const) : (['none', 'rms'] as const)
  const scales = given.scale
    ? [given.scale]
    : data.model.fields.length > 1
      ? usual
      : (['none'] as const)
  return centres.flatMap((center) => scales.map((scale) => ({ center, scale })))
}

/** A size that was given takes the place of `modes`. */
function basisOf({ data, given }: ChoiceSetting, style: Style, modes: number): PartSpec {
  const size = isSized(given) ? { modes: given.modes, energy: given.energy } : { modes }
  const keys = Object.entries({ ...style, ...size }).filter(([, value]) => value !== undefined)
  return {
    ...DEFAULT_BASIS,
    ...Object.fromEntries(keys),
    ...(data.weights && { innerProduct: 'l2' }),
  }
}

/** Undefined if the style leaves no modes. */
async function sizesOf(setting: ChoiceSetting, style: Style): Promise<Sized | undefined> {
  const { data, given } = setting
  const registry = withServices(setting.registry, SILENT)
  const method = await registry.create(BASIS, basisOf(setting, style, MOST_MODES))
  try {
    const [{ singularValues, kept }] = method.train(data).spectra
    if (isSized(given)) return { style, sizes: [kept], truncations: [] }
    // Without centring, the first mode is mostly the background.
    const variation = norm(singularValues.subarray(style.center === 'none' ? 1 : 0)) || 1
    const truncations = Array.from(
      { length: kept + 1 },
      (_, modes) => norm(singularValues.subarray(modes)) / variation,
    )
    const needed = TRUNCATIONS.map((most) =>
      truncations.findIndex((share, modes) => modes > 0 && share <= most),
    )
    return {
      style,
      sizes: [...new Set(needed.map((modes) => (modes < 0 ? kept : modes)))],
      truncations,
    }
  } catch (error) {
    if (InputError.is(error)) return undefined
    throw error
  }
}

function isSized({ modes, energy }: BasisChoices): boolean {
  return modes !== undefined || energy !== undefined
}

async function attempt(
  setting: ChoiceSetting,
  method: Method,
  style: Style,
  modes: number,
): Promise<Choice> {
  const { given, validator } = setting
  const entry = {
    surrogate: method(modes),
    basis: basisOf(setting, style, modes),
    windows: given.windows,
  }
  return { method: entry.surrogate, modes, entry, validated: await validator.validate(entry) }
}

/** The geometric mean of the left-out errors, which the few runs on the rim of the data do not rule. */
function typicalError({ validated }: Choice): number {
  const logarithms = validated?.folds.flatMap(({ checks }) =>
    checks.map(({ worst }) => Math.log(worst)),
  )
  return logarithms ? Math.exp(logarithms.reduce((a, b) => a + b) / logarithms.length) : Infinity
}

/** From the usual number of modes, takes more where they do better, and fewer where they do as well. */
async function bestSize(
  setting: ChoiceSetting,
  method: Method,
  { style, sizes, truncations }: Sized,
): Promise<Choice> {
  const [usual, ...more] = sizes
  let best = await attempt(setting, method, style, usual)
  if (isSized(setting.given)) return best
  for (const modes of more) {
    const next = await attempt(setting, method, style, modes)
    const isFiner = typicalError(next) < BETTER.ratio * typicalError(best) && !beats(best, next)
    if (!isFiner && !beats(next, best)) break
    best = next
  }
  let lean = best
  for (const modes of FEWER_MODES.filter((count) => count < best.modes)) {
    const next = await attempt(setting, method, style, modes)
    // A fold has fewer runs, and so fewer modes: it cannot tell what the last ones are worth.
    const isUntested = !setting.evolves && typicalError(next) === typicalError(best)
    if (isUntested && truncations[modes] > NEGLIGIBLE * typicalError(best)) continue
    if (improves(next, best)) [best, lean] = [next, next]
    else if (truncations[modes] <= NOISE.share && isAsGood(next, best)) lean = next
    // In time the error is erratic, since a spare mode may grow; over parameters it only rises.
    else if (!setting.evolves || truncations[modes] > scoreOf(best)) break
  }
  return lean
}

/** A poorer basis may win on the rim alone, by extrapolating less boldly. */
function improves(challenger: Choice, holder: Choice): boolean {
  return (
    beats(challenger, holder) && !(typicalError(challenger) > NOISE.ratio * typicalError(holder))
  )
}

function isAsGood(choice: Choice, best: Choice): boolean {
  return typicalError(choice) < NOISE.ratio * typicalError(best) && !beats(best, choice)
}

async function sizedStyles(setting: ChoiceSetting): Promise<Sized[]> {
  const styles: Sized[] = []
  for (const style of stylesOf(setting)) {
    const sized = await sizesOf(setting, style)
    if (sized) styles.push(sized)
  }
  if (styles.length > 0) return styles
  throw new InputError('The snapshots are all alike, so once centred they have no modes.', {
    fix: 'Leave out the centring.',
  })
}

/**
 * For each method, its settings of least cross-validated `error.worst`; the best method first.
 * The methods meet on the first style of basis, and the winner then tries the others.
 */
export async function chooseSurrogate(
  setting: ChoiceSetting,
  methods: readonly Method[],
): Promise<Choice[]> {
  const [first, ...others] = await sizedStyles(setting)
  const firsts: Choice[] = []
  for (const method of methods) firsts.push(await bestSize(setting, method, first))
  const leader = firsts.indexOf(bestOf(firsts))
  const restyled = [firsts[leader]]
  for (const other of others) restyled.push(await bestSize(setting, methods[leader], other))
  const rest = firsts.toSpliced(leader, 1).sort((a, b) => scoreOf(a) - scoreOf(b) || 0)
  return [bestOf(restyled, improves), ...rest]
}
