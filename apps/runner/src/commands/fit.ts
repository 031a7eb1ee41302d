import { join, parse } from 'node:path'
import { InputError, stateFieldsOf } from '@subspan/core'
import { encodeRom, type FitOptions, fitRom } from '@subspan/study'
import { openDataset } from '@subspan/study/node'
import { writeTogether } from '@subspan/study/node/internal'
import { EXIT, type ExitStatus } from '../exit'
import { namedMethod } from '../fit-method'
import type { CommonFlags } from '../flags'
import { fileOptions, namedOutputs, snapshotFiles } from '../open-argument'
import { describeFit, formatFit } from '../output/fit-table'
import { printResult } from '../output/table'
import type { FitFlags } from '../pod-flags'
import { openSession, outputFolder } from '../session'

function choicesOf(flags: FitFlags): FitOptions {
  const { modes, energy, center, scale, end, windows, test, accuracy } = flags
  return {
    modes,
    energy,
    center: center === 'first' ? 'initial' : center,
    scale,
    end,
    windows,
    test,
    accuracy,
  }
}

/** A fault in an option of the fit is one in the flag of that name. */
function underFlag(error: unknown): never {
  const key = InputError.is(error) && error.details.path?.at(-1)
  if (key !== 'end' && key !== 'test') throw error
  throw (error as InputError).with({ path: undefined, file: `--${key}` })
}

export default async function fit(
  references: readonly string[],
  flags: CommonFlags & FitFlags,
): Promise<ExitStatus> {
  const session = await openSession(flags)
  const { registry, logger } = session
  const method = namedMethod(registry, flags.method, flags.set)
  const started = performance.now()
  const files = {
    ...snapshotFiles(references, flags),
    outputs: flags.output && namedOutputs(flags.output),
  }
  const dataset = await openDataset(registry, files, fileOptions(flags))
  const first = dataset.layout?.file ?? references[0]
  const options = { ...choicesOf(flags), method, name: parse(first).name }
  const { data, summary, result } = await fitRom(registry, dataset, options).catch(underFlag)
  const seconds = { fit: (performance.now() - started) / 1000 }

  const folder = outputFolder(flags, first, '-fit')
  await writeTogether(folder, { kind: 'study', logger }, async (set) => {
    await set.write('model.rom', encodeRom(data))
    if (!flags.report) return
    const { writeStudyPages } = await import('../output/study-pages')
    await writeStudyPages(session, result, set)
  })
  const tested = flags.test ? result.summary : undefined
  const file = join(folder, 'model.rom')
  const stacked = dataset.layout ? stateFieldsOf(dataset.layout.content) : []
  const fields = stacked.filter(({ isGeometry }) => !isGeometry)
  const { mappingErrors = {} } = dataset
  const document = {
    unknowns: fields.reduce((sum, { components, count }) => sum + components * count, 0),
    snapshots: dataset.states.cols,
    fields: fields.map(({ name }) => name),
    ...(Object.keys(mappingErrors).length > 0 && { mappingErrors }),
    parameters: Object.keys(dataset.points[0]),
    ...summary,
    runs: tested?.runs,
    seconds,
    out: folder,
    file,
  }
  printResult(flags, document, () => formatFit(summary, tested))
  for (const warning of summary.warnings) logger.warn(warning)
  logger.note(`The model (${describeFit(summary)}) is ${file}`)
  return Number.isFinite(summary.error.training) ? EXIT.done : EXIT.diverged
}
