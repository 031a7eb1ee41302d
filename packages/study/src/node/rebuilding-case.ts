import { existsSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { Document, isCollection, visit } from 'yaml'
import type { AutoResult } from '../auto/auto-study'
import type { Case } from '../case/resolve'
import type { CaseInput } from '../case/schema'
import type { CaseSource } from '../case/source'

type Tree = Record<string, unknown>

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null

/** `written` with each path changed. A path is a text in whose place `resolved` holds a file. */
function withPaths(written: unknown, resolved: unknown, change: (path: string) => string): unknown {
  // Resolving makes the path of a folder absolute.
  if (typeof written === 'string' && typeof resolved === 'string')
    return resolved === written ? written : change(written)
  if (!isTree(resolved)) return written
  if (typeof written === 'string') return resolved.file === written ? change(written) : written
  if (Array.isArray(written)) return written.map((item, i) => withPaths(item, resolved[i], change))
  if (!isTree(written)) return written
  return Object.fromEntries(
    Object.entries(written).map(([key, item]) => [key, withPaths(item, resolved[key], change)]),
  )
}

function withDataPaths(
  data: NonNullable<CaseInput['data']>,
  change: (path: string) => string,
): unknown {
  const { snapshots, parameters, times, mesh, weights } = data
  const changed = (paths: unknown): unknown => {
    if (typeof paths === 'string') return change(paths)
    if (Array.isArray(paths)) return paths.map(changed)
    return isTree(paths)
      ? Object.fromEntries(Object.entries(paths).map(([key, path]) => [key, changed(path)]))
      : paths
  }
  const files = { snapshots, parameters, times, mesh, ...(weights !== 'volumes' && { weights }) }
  return { ...data, ...(changed(files) as Tree) }
}

/** The text of a case file for `folder`: the source's, with the points and the one model that a search chose. */
export function rebuildingCase(
  source: CaseSource,
  study: Case,
  {
    entry,
    parameters: placed,
    accuracy,
  }: NonNullable<AutoResult['model']> & Pick<Case, 'accuracy'>,
  folder: string,
): string {
  const moved = (path: string): string =>
    relative(folder, resolve(dirname(source.file), path)).replaceAll(sep, '/')
  const movedPlugin = (name: string): string =>
    name.startsWith('.') || existsSync(resolve(dirname(source.file), name))
      ? `./${moved(name)}`
      : name
  const { $schema: _, basis: _basis, roms: _roms, ...kept } = source.content as CaseInput
  const { range: _range, ...given } = kept.parameters ?? {}
  // Beside a range, the test point that is left out need not be the model's own.
  const tested = study.range && !given.test && { test: study.test }
  const points = Object.entries({ ...given, ...tested, ...placed }).map(([key, value]) => [
    key,
    typeof value === 'string' ? moved(value) : value,
  ])
  const content = {
    name: study.name,
    ...kept,
    ...(kept.plugins && { plugins: kept.plugins.map(movedPlugin) }),
    ...(kept.model !== undefined && { model: withPaths(kept.model, study.model, moved) }),
    ...(kept.data && { data: withDataPaths(kept.data, moved) }),
    ...(points.length > 0 && { parameters: Object.fromEntries(points) }),
    ...(accuracy && { accuracy }),
    roms: { model: entry },
  }
  const document = new Document(content, { aliasDuplicateObjects: false })
  visit(document, (_key, node, path) => {
    // The innermost maps and lists go on one line each.
    if (isCollection(node) && path.length > 1) node.flow = !JSON.stringify(node).includes('{', 1)
  })
  return document.toString({ lineWidth: 100, flowCollectionPadding: false })
}
