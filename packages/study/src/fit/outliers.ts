import type { Dataset } from '@subspan/core'
import { pointKey } from '../runs/maker'
import { describeParameters, percent } from '../simulation/describe'
import type { Check } from '../trust/evidence'
import { median } from '../trust/unit-box'
import type { Choice } from './choose'
import type { CrossValidator, Validated } from './cross-validate'

/** A bad run also spoils the predictions of its neighbours, so the worst few are suspects. */
const SUSPECTS = 5
/** The others must be this many times better without it, and it this many times worse than they. */
const FACTOR = { gain: 4, distance: 10 }
const FEWEST_RUNS = 5
/** Below this `error.worst` nothing is amiss. */
const HARMLESS = 0.01

const checksOf = ({ folds }: Validated): Check[] => folds.flatMap(({ checks }) => checks)
const typicalOf = (validated: Validated): number =>
  median(checksOf(validated).map(({ worst }) => worst))

/**
 * The run, if any, that the others predict far worse than they predict each other, and without
 * which they do that far better. It may not have converged, or may have the wrong parameters.
 */
export async function outlierWarning(
  validator: CrossValidator,
  { entry, validated }: Choice,
  { points, names }: Dataset,
): Promise<string | undefined> {
  if (!validated || validator.heldBack !== 'runs') return undefined
  const checks = checksOf(validated)
  if (new Set(checks.map(({ parameters }) => pointKey(parameters))).size < FEWEST_RUNS)
    return undefined
  const suspects = checks
    .filter(({ worst }) => worst > HARMLESS && Number.isFinite(worst))
    .sort((a, b) => b.worst - a.worst)
    .slice(0, SUSPECTS)
  const trials: { check: Check; worst: number; typical: number }[] = []
  for (const check of suspects) {
    const others = await validator.without(check.parameters).validate(entry)
    if (others)
      trials.push({ check, worst: others.worst ?? others.relative, typical: typicalOf(others) })
  }
  const [best] = trials.sort((a, b) => a.worst - b.worst)
  const standsOut =
    best &&
    FACTOR.gain * best.worst < (validated.worst ?? validated.relative) &&
    FACTOR.distance * best.typical < best.check.worst
  if (!standsOut) return undefined
  const { parameters } = best.check
  const name = names?.[points.findIndex((point) => pointKey(point) === pointKey(parameters))]
  return `The run at ${describeParameters(parameters)}${name ? ` (${name})` : ''} stands far from the other runs: they predict it ${percent(best.check.worst)} off, and without it each other ${percent(best.typical)} off. Check that it converged and has the right parameters, or add runs near it.`
}
