import { type DataEntry, InputError } from '@subspan/core'

/** Lists an entry that cannot be used with the reason, so that the others in its file still serve. */
export function orUnusable(name: string, list: () => DataEntry[]): DataEntry[] {
  try {
    return list()
  } catch (error) {
    if (InputError.is(error)) return [{ kind: 'other', name, type: error.problem }]
    throw error
  }
}
