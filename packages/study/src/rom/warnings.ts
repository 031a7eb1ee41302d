import type { ParameterValues } from '@subspan/core'
import type { RomData } from './data'
import type { Solution } from './solve'

export function warningsOf(data: RomData, { parameters, limited }: Solution): string[] {
  const warnings = rangeWarnings(data, parameters)
  if (limited) warnings.push(`A limiter changed ${limited} of the states that were evaluated.`)
  return warnings
}

export function rangeWarnings({ training }: RomData, parameters: ParameterValues): string[] {
  const warnings: string[] = []
  // Runs on every prediction, some of which take microseconds: it allocates nothing in range.
  for (const name in training.range) {
    const [low, high] = training.range[name]
    const value = parameters[name]
    if (value >= low && value <= high) continue
    const range =
      low === high
        ? `was ${low} in every training run`
        : `is outside the training range, ${low} to ${high}`
    warnings.push(
      `${name} = ${value} ${low === high ? `here, but ${range}` : range}; the result may be far off.`,
    )
  }
  return warnings
}
