import { type DataSource, InputError } from '@subspan/core'

/** The file at a path that another file gives, with the separators of any system. */
export function findLinked(from: DataSource, path: string): DataSource | undefined {
  return path ? (from.find(path) ?? from.find(path.replaceAll('\\', '/'))) : undefined
}

export function linkedFile(from: DataSource, path = ''): DataSource {
  const found = findLinked(from, path)
  if (found && !found.list()) return found
  throw new InputError(`It lists "${path}", which is missing.`, {
    file: from.path,
    fix: 'Keep the files together as they were written.',
  })
}
