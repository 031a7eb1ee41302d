import type { LoadedFile, SnapshotLayout, StateField } from '@subspan/core'
import { gather, selectRows } from '@subspan/linalg'
import type { RomData } from '../rom/data'

/**
 * A model of data cut down to some entries of its state, without its mesh. It predicts the same
 * coordinates, outputs and trust, and its states are those entries.
 *
 * @param fields - What the entries are, one field after another.
 */
export function restrictRom(
  data: RomData,
  entries: Int32Array,
  fields: readonly StateField[],
): RomData {
  const { layout, missing, ...model } = data.case.model
  const { file, content } = layout as LoadedFile<SnapshotLayout>
  const absent = new Set((missing as LoadedFile<Int32Array> | undefined)?.content)
  const kept = Int32Array.from(entries.keys()).filter((k) => absent.has(entries[k]))
  const windows = data.windows.map((window) => {
    const { modes, offset, spectra } = window.basis
    const rows = selectRows(modes, entries)
    const origin = offset === 'initial' ? offset : gather(offset, entries)
    // A surrogate has its own first coordinates, so nothing reads the dual.
    return { ...window, basis: { modes: rows, dual: rows, offset: origin, spectra } }
  })
  // Nor is the first snapshot read, unless it is the offset. An archive stores equal arrays once.
  const { offset } = windows[0].basis
  const first = offset === 'initial' ? gather(content.first, entries) : offset
  const small = {
    ...model,
    layout: { file, content: { name: content.name, first } },
    fields,
    ...(kept.length > 0 && { missing: { file, content: kept } }),
  }
  return { ...data, case: { ...data.case, model: small }, unknowns: entries.length, windows }
}
