import type { Program } from '@subspan/core'

/** A copy of plain data with every program in it replaced. Typed arrays are shared. */
export function mapPrograms<T>(value: T, change: (program: Program) => Program): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value
  if (Array.isArray(value)) return value.map((item) => mapPrograms(item, change)) as T
  const entries = Object.entries(value).map(([key, item]) => [key, mapPrograms(item, change)])
  const copy = Object.fromEntries(entries)
  return 'mayStart' in copy && Array.isArray(copy.words) ? (change(copy) as T) : copy
}
