import { InputError } from '@subspan/core'
import type { Block, BlockField } from '../grid/blocks'
import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import { elementCount } from '../limits'
import type { DataItems } from './data-items'
import type { XdmfElement } from './document'
import { meshOf } from './mesh'

const LOCATIONS: Record<string, BlockField['location']> = { NODE: 'point', CELL: 'cell' }
/** By their number. A symmetric tensor is its upper triangle by rows, unlike VTK's. */
const TENSOR_ORDER: Record<number, readonly string[]> = {
  4: ['xx', 'xy', 'yx', 'yy'],
  6: ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'],
  9: VTK_TENSOR_ORDER[9],
}

/** Told of each attribute that is left out, and why. */
export type Skip = (name: string, reason: string) => void

function fieldOf(attribute: XdmfElement, counts: Block['counts'], items: DataItems): BlockField {
  const name = attribute.get('Name') ?? 'attribute'
  if (attribute.keyword('ItemType') === 'FINITEELEMENTFUNCTION')
    throw new InputError('a checkpoint of FEniCS, not read: save it with `write` instead')
  const center = attribute.keyword('Center') ?? 'NODE'
  const location = LOCATIONS[center]
  if (!location) throw new InputError(`on the ${center.toLowerCase()}, and not on nodes or cells`)
  const item = items.of(attribute.need('DataItem'))
  const size = elementCount(item.shape)
  const components = size === 0 ? 1 : size / counts[location]
  if (!Number.isInteger(components))
    throw new InputError(`${size} values, which do not fit ${counts[location]} ${location}s`)
  const isTensor = attribute.keyword('AttributeType', 'Type')?.startsWith('TENSOR')
  const componentNames = isTensor ? TENSOR_ORDER[components] : undefined
  return { name, type: item.type, location, components, componentNames, read: () => item.read() }
}

export function blockOf(grid: XdmfElement, items: DataItems, skip: Skip): Block {
  const mesh = meshOf(grid, items)
  const fields = grid.all('Attribute').flatMap((attribute) => {
    try {
      return fieldOf(attribute, mesh.counts, items)
    } catch (error) {
      if (!InputError.is(error)) throw error
      skip(attribute.get('Name') ?? 'attribute', error.problem)
      return []
    }
  })
  return { ...mesh, name: grid.get('Name'), fields }
}
