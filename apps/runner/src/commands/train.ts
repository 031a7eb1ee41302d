import { join } from 'node:path'
import { type RomData, trainStudy } from '@subspan/study'
import { writeRom } from '@subspan/study/node'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { formatTable, printResult } from '../output/table'
import { openSession, outputFolder } from '../session'

export default async function train(name: string, flags: CommonFlags): Promise<ExitStatus> {
  const { registry, sweepOptions, withCase } = await openSession(flags, name)
  const folder = outputFolder(flags, name)
  const roms: { rom: string; file: string }[] = []

  async function onTrained(data: RomData): Promise<void> {
    const file = join(folder, `${data.name}.rom`)
    await writeRom(file, data)
    roms.push({ rom: data.name, file })
  }

  const untrained = await withCase(name, (study) =>
    trainStudy(registry, study, { ...sweepOptions(), onTrained }),
  )
  printResult(flags, { roms, untrained }, () =>
    formatTable(
      ['rom', 'file'],
      roms.map(({ rom, file }) => [rom, file]),
    ),
  )
  return untrained.length > 0 ? EXIT.badInput : EXIT.done
}
