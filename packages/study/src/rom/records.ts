import type { ParameterValues, Registry } from '@subspan/core'
import type { ProviderRecord, RomData } from './data'
import type { NamedPart } from './parts'

/** The lowest and highest value of each parameter. */
export function parameterRanges(points: readonly ParameterValues[]): RomData['training']['range'] {
  const ranges = Object.keys(points[0]).map((name) => {
    const values = Float64Array.from(points, (point) => point[name]).sort()
    return [name, [values[0], values[values.length - 1]]]
  })
  return Object.fromEntries(ranges)
}

/** The package and version that provide each part. */
export function providerRecords(
  registry: Registry,
  parts: readonly Pick<NamedPart, 'kind' | 'spec'>[],
): ProviderRecord[] {
  return parts.map(({ kind, spec }) => {
    const { plugin } = registry.provider<unknown>(kind, spec)
    return { kind: kind.name, id: spec.use, plugin: plugin.name, version: plugin.version }
  })
}
