import { chooseEntry, createRegistry, type DataEntry } from '@subspan/core'
import io from '@subspan/io'
import { readRom } from '@subspan/study/node/internal'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { argumentOpener } from '../open-argument'
import { fileContents } from '../output/file-contents'
import { romContents } from '../output/rom-contents'
import { printResult } from '../output/table'
import { createTerminal } from '../output/terminal'
import type { TableFlags } from '../snapshot-flags'

/** A saved model is read as data: none of its plugins is loaded, and its model is not built. */
export default async function inspect(
  reference: string,
  flags: CommonFlags & TableFlags,
): Promise<ExitStatus> {
  async function printRom(file: string): Promise<ExitStatus> {
    const { document, text } = romContents(await readRom(file))
    printResult(flags, { file, format: 'rom', ...document }, () => text)
    return EXIT.done
  }

  if (/\.rom$/i.test(reference)) return printRom(reference)
  // A plugin named on the command line may bring a format.
  const registry = flags.plugin
    ? (await (await import('../session')).openSession(flags)).registry
    : createRegistry([io], await createTerminal(flags))
  const file = await argumentOpener(registry, flags)(reference)
  const isRom = file.format === 'npz' && file.entries.some(({ name }) => name === 'manifest.json')
  if (isRom && !file.name) return printRom(file.path)
  const anything = (entry: DataEntry): entry is DataEntry => Boolean(entry)
  const chosen = file.name ? [chooseEntry(file, anything, 'entry')] : file.entries
  const { document, text } = fileContents(file, chosen)
  printResult(flags, { file: file.path, format: file.format, ...document }, () => text)
  return EXIT.done
}
