import type { DataEntry, DataFile, DataSource, Logger } from '@subspan/core'
import { linkedFile } from '../bytes/linked'
import { type Block, type BlockField, describeBlocks } from '../grid/blocks'
import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import { blank, withoutGhosts } from '../grid/ghosts'
import { latestSteps, RESTART_NOTE } from '../grid/steps'
import { orUnusable } from '../usable'
import { type CaseFile, type FileSeries, readCaseFile, type Variable } from './case-file'
import { type Part, readParts, unstructuredBody } from './geometry'
import { locate, StepReader, type Storage, storageOf } from './steps'
import { outlineVariable, readRuns, type VariableOutline } from './variables'

const TENSOR_ORDER: Readonly<Record<number, readonly string[]>> = {
  6: ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'],
  9: VTK_TENSOR_ORDER[9],
}

/** The geometry at one time. */
interface Model {
  readonly parts: readonly Part[]
  readonly key: string
}

interface Case extends CaseFile {
  readonly source: DataSource
  readonly storage: Storage
  /** @param step - Of the time set of `series`. */
  modelFor(series: FileSeries, step: number): Model
}

/** The parts of a step that has coordinates alone take their elements from `complete`. */
function withElements(parts: readonly Part[], complete: () => readonly Part[]): Part[] {
  return parts.map((part) => {
    const { unstructured, number, counts } = part
    if (!unstructured || unstructured.elements.length > 0) return part
    const { elements = [] } = complete().find((own) => own.number === number)?.unstructured ?? {}
    return { ...part, ...unstructuredBody(counts.point, unstructured.xyz, elements) }
  })
}

/** The step of the geometry that holds at a step of a variable: the last that is not later. */
function geometryStep({ timeSet }: FileSeries, series: FileSeries, step: number): number {
  if (!timeSet || !series.timeSet) return 0
  if (timeSet === series.timeSet) return step
  const time = series.timeSet.times[step]
  const { times, places } = latestSteps(timeSet.times)
  return places.findLast((_, k) => times[k] <= time) ?? places[0]
}

function openCase(source: DataSource): Case {
  const caseFile = readCaseFile(source)
  const { geometry, connectivityStep } = caseFile
  const storage = storageOf(linkedFile(source, locate(geometry, 0).path))
  const [moving, fixed] = [0, 1].map(() => new StepReader<Part[]>(source, geometry, storage))
  function modelFor(series: FileSeries, step: number): Model {
    const own = geometryStep(geometry, series, step)
    const parts = moving.read(own, readParts)
    const key = moving.keyOf(own)
    if (connectivityStep === undefined) return { parts, key }
    return { parts: withElements(parts, () => fixed.read(connectivityStep, readParts)), key }
  }
  return { ...caseFile, source, storage, modelFor }
}

/** Parts of a lower dimension than the highest are patches. */
function blocksOf(
  { parts, key }: Model,
  fieldsOf: (part: Part, isBoundary: boolean) => BlockField[],
): Block[] {
  const filled = parts.filter(({ counts }) => counts.point > 0)
  const highest = filled.reduce((most, { dimension }) => Math.max(most, dimension), 0)
  return filled.flatMap((part) => {
    const { name, number, counts, grid } = part
    const isBoundary = part.dimension < highest
    const ghosts = (location: string): Uint8Array | undefined =>
      location === 'cell' ? part.ghostCells() : undefined
    return withoutGhosts([{ counts, grid, ghosts, fields: fieldsOf(part, isBoundary) }]).map(
      (block) => ({ ...block, name, isBoundary, gridKey: `ensight ${key} ${number}` }),
    )
  })
}

function fieldOn(part: Part, variable: Variable, outline: () => VariableOutline): BlockField {
  const { name, location, components } = variable
  function read(): Float64Array {
    const values = readRuns(outline().get(part.number) ?? [], part.counts[location], components)
    const iblank = location === 'point' ? part.iblank?.() : undefined
    return blank(values, components, iblank && Uint8Array.from(iblank, (flag) => Number(!flag)))
  }
  const componentNames = TENSOR_ORDER[components]
  return { name, type: 'float32', location, components, componentNames, read }
}

/** A variable over the domain and on each part that it has values for. */
function variableEntries(ensight: Case, variable: Variable): DataEntry[] {
  const reader = new StepReader<VariableOutline>(ensight.source, variable, ensight.storage)
  function outlineAt(step: number): VariableOutline {
    const { parts, key } = ensight.modelFor(variable, step)
    return reader.read(step, (records) => outlineVariable(records, variable, parts), key)
  }
  const all = latestSteps(variable.timeSet?.times ?? [0])
  // A solver's first state lacks what it derives.
  const skipped = all.places.length > 1 && !reader.exists(all.places[0]) ? 1 : 0
  const [times, places] = [all.times.slice(skipped), all.places.slice(skipped)]
  const note = skipped ? `It is missing at the first time, ${all.times[0]}, which is left out.` : ''
  const covered = new Set(outlineAt(places[0]).keys())
  const { parts } = ensight.modelFor(variable, places[0])
  const highest = parts.reduce((most, { dimension }) => Math.max(most, dimension), 0)
  const isInDomain = parts.some((part) => part.dimension === highest && covered.has(part.number))

  const blocksAt = (step: number): Block[] =>
    blocksOf(ensight.modelFor(variable, places[step]), (part, isBoundary) =>
      covered.has(part.number) || (isInDomain && !isBoundary)
        ? [fieldOn(part, variable, () => outlineAt(places[step]))]
        : [],
    )
  return describeBlocks(blocksAt, variable.timeSet && times)
    .entries.filter(({ kind }) => kind === 'array')
    .map((entry) => (note ? { ...entry, note: [entry.note, note].join(' ').trim() } : entry))
}

function isOnPart(entry: DataEntry): boolean {
  return entry.kind === 'array' && entry.field?.part !== undefined
}

/** An EnSight Gold case. Each variable has its own times, and the geometry has them all. */
export function openEnsight(source: DataSource, logger: Logger): DataFile {
  const ensight = openCase(source)
  const { geometry, variables, others } = ensight
  const timeSets = [geometry, ...variables].flatMap(({ timeSet }) => timeSet?.times ?? [])
  const isRestarted = ({ timeSet }: FileSeries): boolean =>
    new Set(timeSet?.times).size < (timeSet?.times.length ?? 0)
  if (variables.some(isRestarted)) logger.note(`${source.path}: ${RESTART_NOTE}`)

  const { times } = latestSteps(timeSets)
  const everyTime = { pattern: '', timeSet: times.length > 0 ? { times, numbers: [] } : undefined }
  const grids = describeBlocks(
    (step) => blocksOf(ensight.modelFor(everyTime, step), () => []),
    everyTime.timeSet?.times,
  )
  const fields = variables.flatMap((variable) =>
    orUnusable(variable.name, () => variableEntries(ensight, variable)),
  )
  return {
    ...grids,
    entries: [
      ...fields.filter((entry) => !isOnPart(entry)),
      ...fields.filter(isOnPart),
      ...others.map((other): DataEntry => ({ kind: 'other', ...other })),
      ...grids.entries,
    ],
  }
}
