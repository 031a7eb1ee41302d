import { InputError } from '@subspan/core'

import { type Box, volumeOf } from './boxes'
import { filterError } from './filters'
import { absentError, Hdf5Node } from './node'
import type { Mapping } from './storage/mappings'

// The library gives the fill value in place of a source that it cannot open, so each is checked here.

const labelOf = ({ file, path }: Hdf5Node): string => `${file.source.path}:${path}`

/** @param block - What `%b` stands for in the names. */
function sourceAt(
  node: Hdf5Node,
  names: { file_name: string; dset_name: string },
  block: number,
): Hdf5Node | InputError {
  const [name, path] = [names.file_name, names.dset_name].map((text) =>
    text.replace(/%[b%]/g, (mark) => (mark === '%b' ? `${block}` : '%')),
  )
  const file = node.file.neighbour(name)
  const source = file?.use(() => new Hdf5Node(file).find(path))
  if (source?.isDataset) return source
  const what = file ? `"${path}" in ${file.source.path}` : `the file ${name}`
  return absentError(`The virtual dataset "${node.path}" draws on ${what}, which is absent.`)
}

/** The library would read past the end of a source that is too small. */
function checkFills(node: Hdf5Node, source: Hdf5Node, { boxes, takenFrom }: Mapping): void {
  const total = (all: readonly Box[]): number => all.reduce((sum, box) => sum + volumeOf(box), 0)
  const [held, wanted] = [total(takenFrom(source.metadata.shape ?? [0])), total(boxes)]
  if (held >= wanted) return
  throw new InputError(
    `The virtual dataset "${node.path}" takes ${wanted} values from ${labelOf(source)}, which has ${held} of them.`,
    { fix: 'Make the virtual dataset again, from the sources as they are.' },
  )
}

function* ownSources(node: Hdf5Node): Generator<Hdf5Node> {
  const listed = node.metadata.virtual_sources ?? []
  const mappings = listed.length > 0 ? node.storage().mappings : undefined
  for (const [k, names] of listed.entries()) {
    // Names with `%b` stand for as many sources as exist.
    const isNumbered = /%b/.test((names.file_name + names.dset_name).replaceAll('%%', ''))
    for (let block = 0; block === 0 || isNumbered; block++) {
      const source = sourceAt(node, names, block)
      if (InputError.is(source) && block > 0) break
      if (InputError.is(source)) throw source
      if (mappings?.[k] && !isNumbered) checkFills(node, source, mappings[k])
      yield source
    }
  }
}

/** The datasets that a virtual one draws on, at any remove. */
function sourcesOf(node: Hdf5Node): Hdf5Node[] {
  const found = new Map([[labelOf(node), node]])
  for (const one of found.values()) {
    for (const source of ownSources(one)) found.set(labelOf(source), source)
  }
  return [...found.values()].slice(1)
}

/** The size of a dataset's file, and of those that it draws on. */
export function sourceBytes(node: Hdf5Node): number {
  const sizes = new Map(
    [node, ...sourcesOf(node)].map(({ file: { source } }) => [source.path, source.size]),
  )
  return [...sizes.values()].reduce((sum, size) => sum + size)
}

export function checkSources(node: Hdf5Node): void {
  for (const source of sourcesOf(node)) {
    const [filters, { unwritten }] = source.use(
      (dataset) => [dataset.filters, source.storage()] as const,
    )
    const error = filterError(labelOf(source), filters)
    if (error) throw error
    if (unwritten === 0) continue
    node.file.logger.warn(
      `${unwritten} values of ${labelOf(source)} were never written. In "${node.path}" they read as its fill value.`,
    )
  }
}
