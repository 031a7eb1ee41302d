// Predicted states as time folders from which OpenFOAM restarts.
import { type DataSource, type GriddedFields, InputError, withinFile } from '@subspan/core'
import { RunControl } from '../control'
import { isProcessorName, isTimeName, nameOf, regionNames } from '../folders'
import { Store } from '../store'
import { type FolderContent, type ModelField, RegionFolders } from './region-folder'
import { nextTime, restartSettings, timeName } from './times'

export interface PredictedState {
  /** Absent if it is steady. It then comes one step after the case's latest time. */
  readonly time?: number
  readonly state: Float64Array
}

/** What to do to a case. Paths are within it. */
export interface TimeFolders {
  /** Of the folders. */
  readonly names: readonly string[]
  readonly files: ReadonlyMap<string, Uint8Array>
  /** Files that must go, if they exist. */
  readonly stale: readonly string[]
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

function timeNamesIn(folder?: DataSource): string[] {
  return (folder?.list() ?? []).filter(isTimeName)
}

function listed(items: readonly string[]): string {
  return [...new Set(items)].join(', ')
}

/** Whether the case has processor folders. @throws InputError if only they hold its latest time. */
function checkDecomposition(root: DataSource): boolean {
  if (isProcessorName(nameOf(root)))
    throw new InputError('This is one part of a decomposed case.', { fix: 'Name the case itself.' })
  const ranks = (root.list() ?? []).filter(isProcessorName)
  const latest = Math.max(...timeNamesIn(root).map(Number))
  const further = ranks.flatMap((rank) => timeNamesIn(root.find(rank)))
  if (further.every((name) => Number(name) <= latest)) return ranks.length > 0
  throw new InputError('Its latest time is only in its processor folders.', {
    fix: 'Run `reconstructPar -latestTime`, predict into the case, and then run `decomposePar -fields -latestTime`.',
  })
}

function checkStores(root: DataSource, stores: readonly Store[]): void {
  const meshed = stores.filter((store) => store.meshAt(Number.POSITIVE_INFINITY))
  if (meshed.length === 0 && !root.find('system'))
    throw new InputError('This is no OpenFOAM case.', {
      fix: 'Name the folder that holds "system".',
    })
  if (meshed.length === 0)
    throw new InputError('It has no mesh.', {
      fix: 'Make the mesh first, as with blockMesh, or with reconstructParMesh if it is decomposed.',
    })
  if (meshed.every((store) => store.contents().times.length === 0))
    throw new InputError('It has no time folder to take the boundary conditions from.', {
      fix: root.find('0.orig') ? 'Copy 0.orig to 0.' : 'Give it a folder 0 with its fields.',
    })
}

function withOffsets({ fields }: GriddedFields): ModelField[] {
  let offset = 0
  return fields.map((field) => {
    const placed = { ...field, offset }
    offset += field.count * field.components
    return placed
  })
}

/** A warning for the fields that have no place in the case. @throws InputError if none has. */
function leftOut(fields: readonly ModelField[], contents: readonly FolderContent[]): string[] {
  const lacking = fields.filter((field) => !contents.some(({ written }) => written.includes(field)))
  if (lacking.length === 0) return []
  const names = listed(
    lacking.map(({ name, location }) => (location === 'point' ? `${name} (on points)` : name)),
  )
  const problem = `The case has no field to take ${names}`
  if (lacking.length < fields.length) return [`${problem}, which is left out.`]
  throw new InputError(`${problem}.`, {
    fix: 'Fit the model to fields that the case has, on its cells or patches, as in --field cell:U,inlet:p.',
  })
}

function notesOn(contents: readonly FolderContent[]): string[] {
  const origins = listed(contents.flatMap((content) => content.origins))
  const carried = listed(contents.flatMap((content) => content.carried))
  return [
    `The boundary conditions come from its time ${origins}, and like its other settings must suit these parameters.`,
    ...(carried ? [`Copied from the case, and not predicted: ${carried}.`] : []),
    ...(contents.some(({ hasPoints }) => hasPoints)
      ? ["The predicted shape differs from the case's mesh, and is in that time's polyMesh/points."]
      : []),
  ]
}

function plan(
  root: DataSource,
  model: GriddedFields,
  states: readonly PredictedState[],
): TimeFolders {
  const isDecomposed = checkDecomposition(root)
  const run = new RunControl(root)
  const regions = ['', ...regionNames(root)]
  const stores = regions.map(
    (region) => new Store([{ folder: root }], { region, padsTimes: () => run.padsTimes() }),
  )
  checkStores(root, stores)

  const all = withOffsets(model)
  const [fields, geometry] = [
    all.filter((own) => !own.isGeometry),
    all.find((own) => own.isGeometry),
  ]
  const regionOf = ({ name }: ModelField): string =>
    name
      .split(':')
      .slice(0, -1)
      .find((word) => regions.includes(word)) ?? ''
  const folders = regions.map((region, k) => {
    const own = fields.filter((field) => regionOf(field) === region)
    return new RegionFolders(root, region, stores[k], model, own)
  })

  const [existing, control] = [timeNamesIn(root), run.control()]
  const names = states.map(({ time }) =>
    timeName(time ?? nextTime(existing, control), existing, control),
  )
  const contents = states.flatMap(({ state }, j) =>
    folders.flatMap(
      (own) => own.at(names[j], state, geometry && state.subarray(geometry.offset)) ?? [],
    ),
  )
  const texts = contents.flatMap((content) => [...content.texts])
  const stale = contents.flatMap((content) => content.stale)

  const last = names[names.length - 1]
  const settings = restartSettings(last, [...existing, ...names], control)
  const warnings = leftOut(fields, contents)
  if (settings.length > 0)
    warnings.push(`To start from ${last}, its system/controlDict needs ${settings.join(' and ')}.`)
  if (isDecomposed)
    warnings.push(
      `Its processor folders are unchanged. For a parallel run: decomposePar -fields -time ${last}`,
    )
  return {
    names,
    files: new Map(texts.map(([path, text]) => [path, Buffer.from(text, 'latin1')])),
    stale: [
      ...texts.map(([path]) => `${path}.gz`),
      ...stale.flatMap((path) => [path, `${path}.gz`]),
    ],
    notes: notesOn(contents),
    warnings,
  }
}

/**
 * The files that put states into a case. Each field keeps the case's own dimensions and boundary
 * conditions, and the case's other fields come along. It writes nothing.
 *
 * @param states - At rising times.
 * @throws InputError if the case has another mesh, or none of the fields.
 */
export function timeFolders(
  root: DataSource,
  model: GriddedFields,
  states: readonly PredictedState[],
): TimeFolders {
  return withinFile(root.path, () => plan(root, model, states))
}
