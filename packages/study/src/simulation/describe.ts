import type { ParameterValues } from '@subspan/core'

/** Such as "inflow=1.35, source=0.0229". */
export function describeParameters(parameters: ParameterValues): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}=${Number(value.toPrecision(6))}`)
    .join(', ')
}

/** To three digits, for a message. */
export function megabytes(bytes: number): number {
  return Number((bytes / 2 ** 20).toPrecision(3))
}

/** A share to two digits, for a message. */
export function percent(share: number): string {
  if (!Number.isFinite(share)) return 'unbounded'
  return share > 0 && share < 1e-4
    ? share.toExponential(1)
    : `${Number((100 * share).toPrecision(2))}%`
}
