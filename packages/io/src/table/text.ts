import { type DataSource, decodeText } from '@subspan/core'
import { gunzipIfNeeded } from '../bytes/inflate'
import { readAll } from '../bytes/source'
import { beyondLimit, LIMITS } from '../limits'

export function requireSmallText(size: number): void {
  if (size > LIMITS.textBytes)
    throw beyondLimit(`A table of ${size} bytes`, LIMITS.textBytes, 'Save it as .npy or HDF5.')
}

/** A whole file as one string, in any encoding, gzipped or not. */
export function readText(source: DataSource): string {
  requireSmallText(source.size)
  const bytes = gunzipIfNeeded(readAll(source))
  requireSmallText(bytes.length)
  return decodeText(bytes)
}
