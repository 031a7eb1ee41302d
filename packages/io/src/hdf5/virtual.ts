import { filterError } from './filters'
import { absentError, Hdf5Node } from './node'

/**
 * The bytes in the files that a dataset draws on. The library gives the fill value in place of a
 * source that it cannot open, so each is checked here.
 */
export function sourceBytes(node: Hdf5Node, visited = new Set<string>()): number {
  let bytes = visited.has(node.file.source.path) ? 0 : node.file.source.size
  visited.add(node.file.source.path)
  for (const { file_name, dset_name } of node.metadata.virtual_sources ?? []) {
    // `%b` numbers as many sources as exist.
    for (let block = 0; block === 0 || /%b/.test(file_name + dset_name); block++) {
      const [name, path] = [file_name, dset_name].map((text) =>
        text.replace(/%[b%]/g, (mark) => (mark === '%b' ? `${block}` : '%')),
      )
      const file = node.file.neighbour(name)
      const source = file?.use(() => new Hdf5Node(file).find(path))
      if (!source?.isDataset) {
        if (block > 0) break
        const what = file ? `"${path}" in ${file.source.path}` : `the file ${name}`
        throw absentError(`The virtual dataset "${node.path}" draws on ${what}, which is absent.`)
      }
      const label = `${source.file.source.path}:${source.path}`
      if (visited.has(label)) continue
      visited.add(label)
      bytes += source.file.use(() => checkedSource(source, label, visited))
    }
  }
  return bytes
}

function checkedSource(source: Hdf5Node, label: string, visited: Set<string>): number {
  const error = filterError(
    label,
    source.use(({ filters }) => filters),
  )
  if (error) throw error
  if (source.storage().unwritten > 0) {
    source.file.logger.warn(
      `Parts of ${label}, a source of a virtual dataset, were never written. They read as its fill value.`,
    )
  }
  return sourceBytes(source, visited)
}
