import { existsSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { Document, isCollection, visit } from 'yaml'
import type { RomInput } from '../auto/candidate'
import type { Case } from '../case/resolve'
import type { CaseInput } from '../case/schema'
import type { CaseSource } from '../case/source'

type Tree = Record<string, unknown>

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null

/** `written` with each path changed. A path is a text in whose place `resolved` holds a file. */
function withPaths(written: unknown, resolved: unknown, change: (path: string) => string): unknown {
  if (!isTree(resolved)) return written
  if (typeof written === 'string') return resolved.file === written ? change(written) : written
  if (Array.isArray(written)) return written.map((item, i) => withPaths(item, resolved[i], change))
  if (!isTree(written)) return written
  return Object.fromEntries(
    Object.entries(written).map(([key, item]) => [key, withPaths(item, resolved[key], change)]),
  )
}

/** The text of a case file for `folder`: the source's, with `entry` as its only reduced model. */
export function rebuildingCase(
  source: CaseSource,
  study: Case,
  entry: RomInput,
  folder: string,
): string {
  const moved = (path: string): string =>
    relative(folder, resolve(dirname(source.file), path)).replaceAll(sep, '/')
  const movedPlugin = (name: string): string =>
    name.startsWith('.') || existsSync(resolve(dirname(source.file), name))
      ? `./${moved(name)}`
      : name
  const { $schema: _, basis: _basis, roms: _roms, ...kept } = source.content as CaseInput
  const points = Object.entries(kept.parameters ?? {}).map(([key, value]) => [
    key,
    typeof value === 'string' ? moved(value) : value,
  ])
  const content = {
    name: study.name,
    ...kept,
    ...(kept.plugins && { plugins: kept.plugins.map(movedPlugin) }),
    model: withPaths(kept.model, study.model, moved),
    ...(kept.parameters && { parameters: Object.fromEntries(points) }),
    roms: { model: entry },
  }
  const document = new Document(content, { aliasDuplicateObjects: false })
  visit(document, (_key, node, path) => {
    // The innermost maps and lists go on one line each.
    if (isCollection(node) && path.length > 1) node.flow = !JSON.stringify(node).includes('{', 1)
  })
  return document.toString({ lineWidth: 100, flowCollectionPadding: false })
}
