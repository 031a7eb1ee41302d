import { InputError, type Registry } from '@subspan/core'
import type { RomData } from '../rom/data'
import { decodeRom, encodeRom } from '../rom/file'
import { loadRom, type ReducedModel } from '../rom/reduced-model'
import { readInput, writeAtomically } from './files'

async function naming<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    throw InputError.is(error) ? error.with({ file }) : error
  }
}

export function readRom(file: string): Promise<RomData> {
  return naming(file, async () => decodeRom(await readInput(file)))
}

/** Reads a `.rom` file and builds its online model. */
export function openRom(registry: Registry, file: string): Promise<ReducedModel> {
  return naming(file, async () => loadRom(registry, await readRom(file)))
}

export function writeRom(file: string, data: RomData): Promise<void> {
  return writeAtomically(file, encodeRom(data))
}
