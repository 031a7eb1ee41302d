import { type DataFile, type DataSource, InputError, type Mesh } from '@subspan/core'
import { plainBytes } from '../bytes/plain'
import { Scanner } from '../bytes/scanner'
import { readAll } from '../bytes/source'
import { meshGrid } from '../vtk/grids'
import { MeshBuilder } from './builder'
import { countLine, readMeshFormat, repeat } from './numbers'
import { version2Sections } from './version2'
import { version4Sections } from './version4'
import { readViewPart, unquote, type ViewPart } from './view-parts'
import { viewEntries } from './views'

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

/** Views that are appended to one file each bring the mesh again. */
function readSections(text: Scanner, readers: Record<string, () => unknown>): void {
  const earlier = new Map<string, Buffer>()
  for (let word = text.word(); word; word = text.word()) {
    if (!word.startsWith('$')) throw text.unexpected(word, 'a section')
    const name = word.slice(1)
    text.line()
    const { bytes, position } = text
    const before = name.endsWith('Data') ? undefined : earlier.get(name)
    if (before?.equals(bytes.subarray(position, position + before.length))) {
      text.take(before.length)
    } else if (Object.hasOwn(readers, name)) {
      readers[name]()
      text.expect(`$End${name}`)
      earlier.set(name, bytes.subarray(position, text.position))
    } else if (!text.skipPast(`$End${name}`)) throw text.unexpected('', `the end of ${word}`)
  }
}

export function openGmsh(source: DataSource): DataFile {
  const text = new Scanner(readAll(plainBytes(source)))
  if (!text.skipPast('$MeshFormat')) {
    throw new InputError('This is a Gmsh view in a list-based format (.pos), which is not read.', {
      fix: 'Open it in Gmsh, and export the view as "Mesh-based (*.msh)".',
    })
  }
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
    NodeData: () => views.push(readViewPart(numbers, 'node')),
    ElementData: () => views.push(readViewPart(numbers, 'element')),
    ElementNodeData: () => views.push(readViewPart(numbers, 'element node')),
  }
  readSections(text, sections)

  if (builder.pointOf.size === 0 && views.length > 0) return { entries: viewEntries(views) }
  const mesh = builder.finish()
  return {
    entries: [
      { kind: 'mesh', name: 'mesh', type: summarize(mesh), read: () => mesh },
      ...viewEntries(views, { mesh, pointOf: builder.pointOf }),
    ],
    grid: () => meshGrid(mesh),
  }
}
