import type { MultistepScheme } from '@subspan/core'

/** The formula that a multistep scheme uses with this many past levels. */
export function formulaAt(scheme: MultistepScheme, levels: number): MultistepScheme {
  return scheme.starter && scheme.alpha.length - 1 > levels
    ? formulaAt(scheme.starter, levels)
    : scheme
}
