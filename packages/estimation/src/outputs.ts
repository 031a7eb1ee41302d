import {
  InputError,
  type LinearOutput,
  type Model,
  OUTPUTS,
  type Output,
  suggest,
} from '@subspan/core'

/** @throws InputError if the model has no such output. */
export function namedOutput(model: Model, name: string): Output {
  const outputs = OUTPUTS.of(model)?.() ?? []
  const output = outputs.find((each) => each.name === name)
  if (output) return output
  const names = outputs.map((each) => each.name)
  throw new InputError(`The model has no output "${name}".`, { fix: suggest(name, names) })
}

/** The vector g for which the output is g . x. */
export function gradientOf({ entries, weights }: LinearOutput, size: number): Float64Array {
  const gradient = new Float64Array(size)
  for (const [i, entry] of entries.entries()) gradient[entry] += weights[i]
  return gradient
}
