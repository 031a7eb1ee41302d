import type { ParameterValues, PartSpec } from '@subspan/core'
import type { RomRecipe } from '@subspan/study'

/** Significant digits without trailing zeros; an exponent only for very large or small values. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  const plain = size === 0 || (size >= 1e-3 && size < 1e6)
  return plain ? String(rounded) : rounded.toExponential().replace('e+', 'e')
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US')
}

/** "1 mode", "2 modes". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`
}

export function formatError(error: number | null): string {
  return error === null ? '–' : error.toExponential(2).replace('e+', 'e')
}

/** A percentage, unless it is so small that an exponent reads better. */
export function formatShare(share: number): string {
  if (share === Infinity) return 'unbounded'
  return share > 0 && share < 1e-4 ? formatNumber(share, 2) : `${formatNumber(100 * share, 2)}%`
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${formatNumber(seconds, 3)} s`
  if (seconds >= 1e-3) return `${formatNumber(1e3 * seconds, 3)} ms`
  return `${formatNumber(1e6 * seconds, 3)} µs`
}

export function formatSpeedup(speedup: number | null): string {
  if (speedup === null) return '–'
  return `${speedup >= 10 ? formatCount(Math.round(speedup)) : speedup.toFixed(2)}×`
}

export function formatParameters(values: ParameterValues, names = Object.keys(values)): string {
  return names.map((name) => `${name} = ${formatNumber(values[name], 5)}`).join(', ')
}

export function formatMethod({
  projection,
  hyperreduction,
  stabilization,
  windows,
}: RomRecipe): string {
  const method = projection.use === 'surrogate' ? (projection.method as PartSpec) : projection
  const parts = [method, hyperreduction, ...stabilization].flatMap((part) => part?.use ?? [])
  return parts.join(' + ') + (windows.count > 1 ? `, ${windows.count} windows` : '')
}
