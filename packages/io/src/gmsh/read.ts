import type { DataFile, DataSource, Mesh } from '@subspan/core'
import { Scanner } from '../bytes/scanner'
import { readAll } from '../bytes/source'
import { domainBlocks, meshGrid } from '../vtk/grids'
import { MeshBuilder } from './builder'
import { countLine, readMeshFormat, repeat } from './numbers'
import { version2Sections } from './version2'
import { version4Sections } from './version4'
import { readViewPart, unquote, type ViewPart, viewEntries } from './views'

// The MSH format, as specified in the Gmsh reference manual, "Gmsh file formats".

function summarize({ points, blocks, tagNames }: Mesh): string {
  const counts = new Map<string, number>()
  for (const { shape, pointsPerCell, ids } of blocks) {
    const label = `${shape}${pointsPerCell}`
    counts.set(label, (counts.get(label) ?? 0) + ids.length)
  }
  const cells = [...counts].map(([label, count]) => `, ${count} ${label}`).join('')
  const groups = tagNames.map(({ name }) => name).join(', ')
  return `${points.cols} points${cells}${groups && `; groups ${groups}`}`
}

export function openGmsh(source: DataSource): DataFile {
  const text = new Scanner(readAll(source))
  text.skipPast('$MeshFormat')
  const numbers = readMeshFormat(text)
  text.expect('$EndMeshFormat')

  const builder = new MeshBuilder()
  const views: ViewPart[] = []
  const sections: Record<string, () => unknown> = {
    ...(numbers.version === 2 ? version2Sections : version4Sections)(numbers, builder),
    PhysicalNames: () =>
      repeat(countLine(text), () =>
        builder.tagNames.push({
          dimension: text.number(),
          tag: text.number(),
          name: unquote(text.line()),
        }),
      ),
    NodeData: () => views.push(readViewPart(numbers, 'point')),
    ElementData: () => views.push(readViewPart(numbers, 'cell')),
  }
  for (let word = text.word(); word; word = text.word()) {
    if (!word.startsWith('$')) throw text.unexpected(word, 'a section')
    const name = word.slice(1)
    text.line()
    if (Object.hasOwn(sections, name)) {
      sections[name]()
      text.expect(`$End${name}`)
    } else if (!text.skipPast(`$End${name}`)) throw text.unexpected('', `the end of ${word}`)
  }

  const mesh = builder.finish()
  const cellIds = views.length > 0 ? domainBlocks(mesh).flatMap(({ ids }) => [...ids]) : []
  const places = { point: builder.pointOf, cell: new Map(cellIds.map((id, i) => [id, i])) }
  return {
    entries: [
      { kind: 'mesh', name: 'mesh', type: summarize(mesh), read: () => mesh },
      ...viewEntries(views, places),
    ],
    grid: () => meshGrid(mesh),
  }
}
