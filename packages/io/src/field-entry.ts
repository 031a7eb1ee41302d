import { type ArrayEntry, type FieldLayout, InputError } from '@subspan/core'
import { allocate } from './limits'

export interface FieldDescription extends FieldLayout {
  readonly name: string
  readonly type: string
  /** Of cells or points. */
  readonly count: number
  readonly note?: string
  /** A file of one state, which may tell its time, but whose arrays have no axis for it. */
  readonly isSingle?: boolean
}

/** A field whose states are loaded one at a time, and only when asked for. */
export function fieldEntry(
  description: FieldDescription,
  load: (step: number) => Float64Array,
): ArrayEntry {
  const { name, type, count, note, location, components, times, isSingle } = description
  const { componentNames, placeNames, part, isCounted } = description
  const size = count * components

  function state(step: number): Float64Array {
    const values = load(step)
    if (values.length === size) return values
    const when = times ? ` at time ${times[step]}` : ''
    throw new InputError(`"${name}" has ${values.length} values${when}, not ${size}.`, {
      fix: 'Every state must lie on the same mesh.',
    })
  }

  function readRange(start: number, out: Float64Array): void {
    for (let done = 0; done < out.length; ) {
      const within = (start + done) % size
      const part = state(Math.floor((start + done) / size)).subarray(
        within,
        within + out.length - done,
      )
      out.set(part, done)
      done += part.length
    }
  }

  const entry: ArrayEntry = {
    kind: 'array',
    name,
    type,
    shape: [
      ...(times && !isSingle ? [times.length] : []),
      count,
      ...(components > 1 ? [components] : []),
    ],
    order: 'C',
    ...(note && { note }),
    field: {
      location,
      components,
      ...(componentNames && { componentNames }),
      ...(part !== undefined && { part }),
      ...(placeNames && { placeNames }),
      ...(times && { times }),
      ...(isCounted && { isCounted }),
    },
    read: () => state(0),
  }
  if (!times || isSingle) return entry
  function read(): Float64Array {
    // The first state bears out the announced size before the rest is allocated.
    const first = state(0)
    if (times?.length === 1) return first
    const values = allocate(size * (times?.length ?? 1))
    values.set(first)
    readRange(size, values.subarray(size))
    return values
  }
  return { ...entry, read, readRange }
}
