import { InputError, type Logger } from '@subspan/core'
import type { Block } from '../grid/blocks'
import { orderTimes, tellsTimes } from '../hdf5/time-order'
import { beyondLimit, LIMITS } from '../limits'
import { type DataItems, numbersIn } from './data-items'
import type { XdmfElement } from './document'
import { blockOf, type Skip } from './uniform'

/** What a grid holds, at each of its times. */
export interface Timeline {
  /** Rising. Undefined if it gives none. */
  readonly times?: readonly number[]
  blocksAt(time?: number): Block[]
}

/** Makes one of blocks that are the same mesh with other fields, as FEniCS writes its functions. */
export function mergeBlocks(blocks: readonly Block[]): Block[] {
  const merged: Block[] = []
  for (const block of blocks) {
    const index = merged.findIndex((one) => haveOtherFields(one, block))
    if (index < 0) merged.push(block)
    else merged[index] = { ...merged[index], fields: [...merged[index].fields, ...block.fields] }
  }
  return merged
}

function haveOtherFields(a: Block, b: Block): boolean {
  return (
    (a.gridKey === b.gridKey || a.fields.length * b.fields.length > 0) &&
    a.counts.point === b.counts.point &&
    a.counts.cell === b.counts.cell &&
    a.fields.every(({ name }) => b.fields.every((field) => field.name !== name))
  )
}

/** Side by side: at every time that one of them has, all with times must be there. */
export function together(parts: readonly Timeline[]): Timeline {
  const times = [...new Set(parts.flatMap((part) => part.times ?? []))].sort((a, b) => a - b)
  return {
    times: times.length > 0 ? times : undefined,
    blocksAt: (time) => parts.flatMap((part) => part.blocksAt(time)),
  }
}

/** Walks the grids of a file. */
export class Collections {
  private count = 0

  constructor(
    private readonly items: DataItems,
    private readonly skip: Skip,
    private readonly logger: Logger,
  ) {}

  timelineOf(grid: XdmfElement): Timeline {
    if (++this.count > 10 * LIMITS.entries)
      throw beyondLimit('The number of grids', 10 * LIMITS.entries)
    const kind = grid.keyword('GridType') ?? 'UNIFORM'
    const given = this.timesOf(grid)
    const own = given.length === 1 ? orderTimes(given, this.logger).times : undefined
    if (kind === 'UNIFORM')
      return { times: own, blocksAt: () => [blockOf(grid, this.items, this.skip)] }
    if (kind !== 'COLLECTION' && kind !== 'TREE') {
      throw new InputError(`A grid of XDMF's type ${kind} is not read.`, {
        fix: 'Save the data from ParaView as .vtu or .pvd.',
      })
    }
    const members = grid.all('Grid').map((member) => this.timelineOf(member))
    if (grid.keyword('CollectionType') === 'TEMPORAL') return this.inTurn(members, given)
    const all = together(members)
    return { ...all, times: all.times ?? own }
  }

  /** One after another. @param given - Times for the members that have none. */
  inTurn(members: readonly Timeline[], given: readonly number[] = []): Timeline {
    if (members.length === 0) return together([])
    const stated = members.flatMap((member, k) =>
      (member.times ?? [given[k]]).map((time) => ({ member, own: time, time })),
    )
    const isTimed = tellsTimes(stated.map(({ time }) => time))
    if (!isTimed) this.logger.note('Its grids lack times, so the steps are counted from 0.')
    const steps = isTimed ? stated : stated.map((step, time) => ({ ...step, time }))
    return this.byTime(steps)
  }

  private byTime(steps: readonly { member: Timeline; own?: number; time: number }[]): Timeline {
    const { times, indices } = orderTimes(
      steps.map(({ time }) => time),
      this.logger,
    )
    const latest = new Map(times.map((time, k) => [time, steps[indices[k]]]))
    return {
      times,
      blocksAt(time = times[0]) {
        const last = latest.get(time)
        if (!last) throw new InputError(`Some of its grids have no state at time ${time}.`)
        const [blocks, ...earlier] = steps
          .filter((step) => step.time === last.time)
          .map(({ member, own }) => member.blocksAt(own))
          .reverse()
        // Earlier grids of the same time count only for the fields that the later ones lack.
        const rest = earlier.length > 0 && blocks.length === 1 ? earlier.flat() : []
        return rest.length > 0 ? mergeBlocks([...blocks, ...rest]).slice(0, 1) : blocks
      },
    }
  }

  private timesOf(grid: XdmfElement): number[] {
    const [time] = grid.all('Time')
    if (!time) return []
    const value = time.get('Value')
    if (value !== undefined) return numbersIn(value)
    const values = [...this.items.of(time.need('DataItem')).read()]
    if (time.keyword('TimeType', 'Type') !== 'HYPERSLAB') return values
    const [start, stride] = values
    return grid.all('Grid').map((_, k) => Number((start + k * stride).toPrecision(15)))
  }
}
