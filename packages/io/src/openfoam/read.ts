import { basename } from 'node:path'
import {
  type DataEntry,
  type DataFile,
  type DataSource,
  InputError,
  type Logger,
} from '@subspan/core'
import { fieldEntry } from '../field-entry'
import { fieldLayout, readInternalField } from './fields'
import { foamClass } from './foam-file'
import { isTimeName } from './folders'
import { PolyMesh } from './mesh'

/** The files of one field, one for each time that has it. */
interface Series {
  readonly name: string
  readonly files: DataSource[]
  readonly times?: number[]
}

function fieldName({ path }: DataSource): string {
  return basename(path).replace(/\.gz$/, '')
}

function filesIn(folder: DataSource): DataSource[] {
  const names = (folder.list() ?? []).filter((name) => !/^\.|\.orig$|~$/.test(name))
  return names
    .sort()
    .flatMap((name) => folder.find(name) ?? [])
    .filter((file) => !file.list())
}

function seriesOfCase(root: DataSource): Series[] {
  const all = new Map<string, Required<Series>>()
  const timeNames = (root.list() ?? []).filter(isTimeName).sort((a, b) => Number(a) - Number(b))
  for (const time of timeNames) {
    const folder = root.find(time)
    for (const file of folder ? filesIn(folder) : []) {
      const name = fieldName(file)
      const series = all.get(name) ?? { name, files: [], times: [] }
      if (series.times.at(-1) === Number(time)) continue
      series.files.push(file)
      series.times.push(Number(time))
      all.set(name, series)
    }
  }
  return [...all.values()]
}

function entriesOf({ name, files, times }: Series, mesh: PolyMesh | undefined): DataEntry[] {
  const last = files[files.length - 1]
  const type = foamClass(last)
  const layout = fieldLayout(type)
  if (!layout) return type ? [{ kind: 'other', name, type }] : []
  // Reading the mesh for each of many single files would cost far more than the files do.
  const own = times && mesh ? 1 : readInternalField(last, layout).length / layout.components
  const count = own === 1 && mesh ? mesh.placeCount(layout.location) : own
  return [
    fieldEntry({ ...layout, name, type, count, times }, (step) =>
      readInternalField(files[step], layout, count),
    ),
  ]
}

function describe(series: readonly Series[], meshFolder: DataSource | undefined): DataFile {
  const mesh = meshFolder && new PolyMesh(meshFolder)
  const entries = series.flatMap((field) => entriesOf(field, mesh))
  if (!mesh) return { entries }
  return {
    entries: [...entries, { kind: 'other', name: '(grid)', type: 'polyMesh' }],
    grid: () => mesh.grid(),
    cellVolumes: () => mesh.volumes(),
  }
}

function openCase(root: DataSource, logger: Logger): DataFile {
  const timeCount = (folder?: DataSource): number => folder?.list()?.filter(isTimeName).length ?? 0
  if (timeCount(root.find('processor0')) > timeCount(root)) {
    const [problem, fix] = ['The case has times in processor folders only.', 'Run reconstructPar.']
    if (timeCount(root) <= 1) throw new InputError(problem, { fix })
    logger.warn(`${problem} They are left out. ${fix}`)
  }
  return describe(seriesOfCase(root), root.find('constant/polyMesh'))
}

/** Opens a case, its `.foam` marker, one time folder or one field file. */
export function openFoam(source: DataSource, logger: Logger): DataFile {
  const names = source.list()
  if (!names && source.size === 0) return openCase(source.find('.') ?? source, logger)
  if (names?.some((name) => name === 'constant' || name === 'processor0' || isTimeName(name)))
    return openCase(source, logger)
  const files = names ? filesIn(source) : [source]
  const series = files.map((file) => ({ name: fieldName(file), files: [file] }))
  const hasField = files.some((file) => fieldLayout(foamClass(file)))
  return describe(series, hasField ? source.find('../constant/polyMesh') : undefined)
}
