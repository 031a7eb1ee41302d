import type { Dataset, DatasetFiles, Registry } from '@subspan/core'
import { readDataset } from '../case/data'
import { fileOpener, type OpenFileOptions } from './data-file'

/**
 * Reads snapshot files, and their tables of parameters and times, for `fitRom`. Snapshots that are
 * too large for the memory of the registry's store go to its disk.
 *
 * @throws InputError with the file at fault.
 */
export function openDataset(
  registry: Registry,
  files: DatasetFiles,
  options: OpenFileOptions = {},
): Promise<Dataset> {
  return readDataset(registry, files, fileOpener(registry, options))
}
