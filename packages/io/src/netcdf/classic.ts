import type { DataFile, DataSource, Logger } from '@subspan/core'
import { readScalars, type ScalarType } from '../bytes/scalars'
import { foreignNote } from '../hdf5/foreign'
import { allocate, damaged, elementCount } from '../limits'
import { describeVariables } from './fields'
import { type Header, padded, readHeader, type VariableHeader, widthOf } from './header'
import { unpackedEntry } from './unpack'
import type { Variable } from './variable'

/** The variables that grow with time are interleaved: a record holds one state of each. */
interface Records {
  readonly count: number
  readonly bytes: number
}

function isRecorded({ dimensions }: VariableHeader): boolean {
  return dimensions[0]?.size === 0
}

/** The number of values that lie together: all, or those of one record. */
function runLength({ dimensions }: VariableHeader): number {
  return elementCount(dimensions.map(({ size }) => size || 1))
}

function recordsOf({ records, variables }: Header, fileSize: number): Records {
  const recorded = variables.filter(isRecorded)
  const sizes = recorded.map((variable) => runLength(variable) * widthOf(variable.type))
  const bytes = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + padded(size), 0)
  return { count: records ?? Math.floor((fileSize - (recorded[0]?.begin ?? 0)) / bytes), bytes }
}

function variableOf(
  source: DataSource,
  header: VariableHeader,
  type: ScalarType,
  records: Records,
): Variable {
  const { name, dimensions, attributes, begin } = header
  const shape = dimensions.map(({ size }) => size || records.count)
  const [count, run] = [elementCount(shape), runLength(header)]
  const offsetOf = (index: number): number =>
    begin + Math.floor(index / run) * records.bytes + (index % run) * widthOf(type)
  if (count > 0 && offsetOf(count - 1) + widthOf(type) > source.size)
    throw damaged(`The file ends before the ${shape.join(' x ')} values of "${name}" do.`)

  function readRange(start: number, out: Float64Array): Float64Array {
    for (let done = 0; done < out.length; ) {
      const part = out.subarray(done, done + run - ((start + done) % run))
      readScalars(source, offsetOf(start + done), { type, little: false }, part)
      done += part.length
    }
    return out
  }

  const read = (): Float64Array => readRange(0, allocate(count))
  return {
    entry: { kind: 'array', name, type, shape, order: 'C', read, readRange },
    dimensions: dimensions.map((dimension) => dimension.name),
    attribute: (key) => attributes.get(key)?.value,
    isFloat: (key) => attributes.get(key)?.type.startsWith('float') ?? false,
  }
}

export function openNetcdf(source: DataSource, logger: Logger): DataFile {
  const header = readHeader(source)
  const records = recordsOf(header, source.size)
  const variables = header.variables.flatMap((one) => {
    if (one.type === 'text') return []
    const variable = variableOf(source, one, one.type, records)
    return { ...variable, entry: unpackedEntry(variable, true) }
  })
  const note = foreignNote(new Set(header.dimensions.map(({ name }) => `/${name}`)))
  const file = note
    ? { entries: variables.map(({ entry }) => ({ ...entry, note })) }
    : describeVariables(variables, logger)
  const texts = header.variables
    .filter(({ type }) => type === 'text')
    .map(({ name }) => ({ kind: 'other', name, type: 'text' }) as const)
  return { ...file, entries: [...file.entries, ...texts] }
}
