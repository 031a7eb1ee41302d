import { posix } from 'node:path'
import { type DataFile, type DataSource, type Logger, lazy } from '@subspan/core'
import { Case } from './case'
import { RunControl } from './control'
import { decompositionOf } from './decompositions'
import { entriesOf, type Series } from './entries'
import { fieldClass } from './field-file'
import { isCollatedName, isProcessorName, isTimeName, nameOf } from './folders'
import { withGrids } from './grids'
import { foamClass } from './header'
import { State } from './state'
import { namesIn, Store } from './store'
import { findFoamFile, StoredFile } from './stored-file'

/** Where a folder of fields lies: in `holder`, a case or a processor folder, as `instance/region`. */
interface Whereabouts {
  readonly holder: DataSource
  readonly root: DataSource
  readonly instance: string
  readonly region: string
}

function caseOf(holder: DataSource): DataSource {
  return (isProcessorName(nameOf(holder)) && holder.find('..')) || holder
}

function whereIs(folder: DataSource): Whereabouts {
  const parent = folder.find('..') ?? folder
  const above = folder.find(`../../constant/${nameOf(folder)}/polyMesh`) && parent.find('..')
  if (!above) return { holder: parent, root: caseOf(parent), instance: nameOf(folder), region: '' }
  return { holder: above, root: caseOf(above), instance: nameOf(parent), region: nameOf(folder) }
}

/** Files of one time folder, which are read apart from the rest of their case but on its mesh. */
function openLoose(folder: DataSource, sources: readonly DataSource[]): DataFile {
  const { holder, root, instance, region } = whereIs(folder)
  const control = new RunControl(root)
  const options = { region, padsTimes: () => control.padsTimes() }
  const isCollated = isCollatedName(nameOf(holder))
  const store = isCollated
    ? decompositionOf(holder, root, options)
    : new Store([{ folder: holder }], options)
  const time = isTimeName(instance) ? Number(instance) : Number.NEGATIVE_INFINITY
  const hasField = sources.some((source) => fieldClass(foamClass(source)))
  const mesh = lazy(() => (hasField ? store.meshAt(time) : undefined))
  const series = sources.map((source): Series => {
    const name = nameOf(source).replace(/\.gz$/, '')
    const files = (): StoredFile[] =>
      isCollated ? store.files(posix.join(instance, region, name)) : [new StoredFile(source)]
    return {
      name,
      states: [new State(time, files, mesh, root)],
      isLoose: true,
      isInitial: time <= 0,
    }
  })
  // A checksum of the mesh for each of many files would cost far more than the files do.
  return withGrids(entriesOf(series, ''), new Map(mesh() ? [['', mesh]] : []), (own) => own.place())
}

function openCase(folder: DataSource, logger: Logger): DataFile {
  const root = caseOf(folder)
  return new Case(root, logger, root === folder ? undefined : folder).describe()
}

/** Opens a case, its `.foam` marker, a processor folder, one time folder or one field file. */
export function openFoam(source: DataSource, logger: Logger): DataFile {
  const names = source.list()
  const folder = names ? source : (source.find('.') ?? source)
  if (!names) return source.size === 0 ? openCase(folder, logger) : openLoose(folder, [source])
  if (names.some((name) => name === 'constant' || isProcessorName(name) || isTimeName(name)))
    return openCase(folder, logger)
  const files = namesIn(folder).flatMap((name) => findFoamFile(folder, name) ?? [])
  return openLoose(
    folder,
    files.filter((file) => !file.list()),
  )
}
