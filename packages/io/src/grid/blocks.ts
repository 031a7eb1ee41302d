import {
  type DataEntry,
  type DataFile,
  type FieldLayout,
  type GridChoice,
  InputError,
  type ViewGrid,
} from '@subspan/core'
import { fieldEntry } from '../field-entry'
import { elementCount } from '../limits'
import { concatenate, joinGrids } from './join'

/** One field of a block, at one time. */
export interface BlockField extends Omit<FieldLayout, 'times' | 'part'> {
  readonly name: string
  readonly type: string
  readonly note?: string
  /** The components of each cell or point are adjacent. */
  read(): Float64Array
}

/** A piece, zone or part of a file, at one time. Nothing large is read to make it. */
export interface Block {
  /** Blocks that share a name are one part. Those without one are not offered alone. */
  readonly name?: string
  /** A patch: it is offered under its name, and is no part of the domain. */
  readonly isBoundary?: boolean
  readonly counts: { readonly point: number; readonly cell: number }
  readonly fields: readonly BlockField[]
  grid(): ViewGrid
  /** As `DataFile.gridKey`. */
  readonly gridKey?: string
}

/** The blocks of a part, or of the domain. A file of patches alone has those as its domain. */
function blocksOf(all: readonly Block[], part?: string): readonly Block[] {
  if (part !== undefined) return all.filter(({ name }) => name === part)
  const inner = all.filter(({ isBoundary }) => !isBoundary)
  return inner.length > 0 ? inner : all
}

function partNames(all: readonly Block[]): string[] {
  const names = new Set(all.map(({ name }) => name))
  return names.size > 1 ? [...names].filter((name) => name !== undefined) : []
}

/** A process that owns no cells writes a piece without arrays. */
function filled(blocks: readonly Block[], location: FieldLayout['location']): Block[] {
  return blocks.filter(({ counts }) => counts[location] > 0)
}

function findField(block: Block, { name, location }: BlockField): BlockField | undefined {
  return block.fields.find((field) => field.name === name && field.location === location)
}

function readField(blocks: readonly Block[], wanted: BlockField, time?: number): Float64Array {
  const parts = filled(blocks, wanted.location).map((block) => {
    const field = findField(block, wanted)
    if (field) return field.read()
    const where = block.name ? `"${block.name}"` : 'some of the files or pieces'
    const when = time === undefined ? '' : ` at time ${time}`
    throw new InputError(`"${wanted.name}" is missing from ${where}${when}.`)
  })
  return concatenate(parts)
}

function total(blocks: readonly Block[], location: FieldLayout['location']): number {
  return elementCount([blocks.reduce((sum, { counts }) => sum + counts[location], 0)])
}

/** Point fields first, each once. */
function fieldsOf(blocks: readonly Block[]): BlockField[] {
  return (['point', 'cell'] as const).flatMap((location) => {
    const own = filled(blocks, location)
      .flatMap(({ fields }) => fields)
      .filter((field) => field.location === location)
    return [...new Map(own.map((field) => [field.name, field])).values()]
  })
}

/**
 * The fields of a file that holds blocks, as most mesh formats do: each over the whole domain, and
 * as `PART:FIELD` on each named block. The first step says which there are.
 *
 * @param blocksAt - Called when a step is read; the last result is kept.
 * @param times - Rising; one for each step.
 * @param isSingle - As for `fieldEntry`.
 */
export function describeBlocks(
  blocksAt: (step: number) => readonly Block[],
  times?: readonly number[],
  isSingle?: boolean,
): DataFile {
  const first = blocksAt(0)
  let held = { step: 0, blocks: first }

  function blocksIn(step: number, part?: string): readonly Block[] {
    if (held.step !== step) held = { step, blocks: step === 0 ? first : blocksAt(step) }
    return blocksOf(held.blocks, part)
  }

  function chosen({ part, time }: GridChoice = {}): readonly Block[] {
    return blocksIn(time === undefined ? 0 : Math.max(0, times?.indexOf(time) ?? 0), part)
  }

  function entriesOf(part?: string): DataEntry[] {
    const blocks = blocksOf(first, part)
    return fieldsOf(blocks).map((field) => {
      const name = part === undefined ? field.name : `${part}:${field.name}`
      const count = total(blocks, field.location)
      return fieldEntry({ ...field, name, part, count, times, isSingle }, (step) =>
        readField(blocksIn(step, part), field, times?.[step]),
      )
    })
  }

  const domain = blocksOf(first)
  const type = `${total(domain, 'point')} points, ${total(domain, 'cell')} cells`
  return {
    entries: [
      ...entriesOf(),
      ...partNames(first).flatMap((part) => entriesOf(part)),
      { kind: 'other', name: '(grid)', type },
    ],
    grid: (choice) => joinGrids(chosen(choice).map((block) => block.grid())),
    gridKey(choice) {
      const keys = chosen(choice).map(({ gridKey }) => gridKey)
      return keys.includes(undefined) ? undefined : keys.join('\n')
    },
  }
}
