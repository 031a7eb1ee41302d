import type { Dataset } from '@subspan/core'
import { losesTo } from '../results/shortcomings'
import type { CrossValidation } from '../results/study'
import { pointKey } from '../runs/maker'
import { describeParameters, percent } from '../simulation/describe'
import type { Outlier } from '../trust/outlier'

export function warningsOn(
  validation: CrossValidation | undefined,
  outputs: Readonly<Record<string, number>> | undefined,
  accuracy: number,
): string[] {
  if (!validation)
    return [
      'The model is not cross-validated: the method could not predict from a part of these data.',
    ]
  const { worst, worstField, baseline, heldBack } = validation
  const hidden =
    heldBack === 'times' ? 'the last fifth of the times' : 'each fifth of the runs in turn'
  const outcome = worstField ? `it is ${percent(worst ?? 0)} off in ${worstField}` : 'it diverges'
  const lines = [
    (worst ?? 0) > accuracy &&
      `The model predicts held-back data poorly (${hidden}): ${outcome}. More data may help.`,
    ...Object.entries(outputs ?? {}).map(
      ([name, error]) =>
        error > accuracy &&
        `The output ${name} is ${percent(error)} off on held-back data, as a share of how much it varies.`,
    ),
    losesTo(worst ?? 0, baseline.worst ?? Infinity) &&
      `The model loses to plain interpolation (${baseline.method}): ${percent(worst ?? 0)} against ${percent(baseline.worst ?? 0)}.`,
  ]
  return lines.filter((line) => typeof line === 'string')
}

export function outlierWarning(
  { parameters, error, expected }: Outlier,
  { points, names }: Dataset,
): string {
  const name = names?.[points.findIndex((point) => pointKey(point) === pointKey(parameters))]
  return `The run at ${describeParameters(parameters)}${name ? ` (${name})` : ''} stands far from the others: they predict it ${percent(error)} off, where ${percent(expected)} is expected. Check that it converged and has the right parameters, or add runs near it.`
}
