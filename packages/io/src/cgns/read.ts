import { type DataEntry, type DataFile, InputError, type Logger } from '@subspan/core'
import { type Block, describeBlocks } from '../grid/blocks'
import { datasetEntry } from '../hdf5/datasets'
import type { Hdf5Node } from '../hdf5/node'
import { orUnusable } from '../usable'
import { coordinatesAt, historyOf, solutionsAt, stepsOf, stepValues, zonesAt } from './history'
import { CgnsNode } from './node'
import { blockOf, hasMesh, locationOf, zoneOf } from './zone'

function dimensionOf(base: CgnsNode): number {
  return base.numbers()[0]
}

/** The arrays of solutions and coordinates as they are stored, by their paths in HDF5. */
function storedArrays(root: Hdf5Node): DataEntry[] {
  const note = 'This is a bare array of a CGNS file, as it is stored.'
  return root
    .paths()
    .filter((path) => path.endsWith('/ data'))
    .flatMap((path) =>
      orUnusable(`/${path}`, () => {
        const node = root.listed(path)
        const entry = node?.isDataset ? datasetEntry(node) : undefined
        return entry?.type.startsWith('float') ? [{ ...entry, note }] : []
      }),
    )
}

function describeBases(bases: readonly CgnsNode[], logger: Logger): DataFile {
  const [main] = bases
  const values = stepValues(main)
  const zones = bases.flatMap((base) =>
    base.all('Zone_t').map((node) => ({
      base,
      zone: zoneOf(node, dimensionOf(base)),
      history: historyOf(node, values.length),
    })),
  )
  const histories = zones.map(({ history }) => history)
  const order = stepsOf(histories, values, zonesAt(main, 0) !== undefined, logger)

  function blocksAt(index: number): Block[] {
    const step = order?.indices[index] ?? 0
    const present = zonesAt(main, step)
    return zones
      .filter(({ base, zone }) => base !== main || (present?.includes(zone.node.name) ?? true))
      .map(({ base, zone, history }) => ({
        ...blockOf(zone, solutionsAt(history, step), coordinatesAt(history, step)),
        // Other bases are surfaces, or other cases: they are offered by name alone.
        ...(base !== main && { name: `${base.name}/${zone.node.name}`, isBoundary: true }),
      }))
  }

  const partial = zones.flatMap(({ zone }) => zone.node.all('FlowSolution_t'))
  const unread = partial.find((solution) => !locationOf(solution))
  if (unread) {
    logger.note(
      `The solution "${unread.name}" lies on faces, on edges or on part of its zone, and is not read.`,
    )
  }
  const file = describeBlocks(blocksAt, order?.times)
  const first = order?.indices[0] ?? 0
  const isPlaced = zones.every(({ zone, history }) => hasMesh(zone, coordinatesAt(history, first)))
  return isPlaced ? file : { entries: file.entries }
}

/** The domain is the first base with cells of the highest dimension. */
export function describeCgns(root: Hdf5Node, logger: Logger): DataFile {
  return root.file.use(() => {
    const bases = new CgnsNode('', root)
      .all('CGNSBase_t')
      .filter((base) => base.all('Zone_t').length > 0)
      .sort((a, b) => dimensionOf(b) - dimensionOf(a))
    if (bases.length === 0) throw new InputError('This CGNS file holds no zone.')
    const file = describeBases(bases, logger)
    return { ...file, entries: [...file.entries, ...storedArrays(root)] }
  })
}
