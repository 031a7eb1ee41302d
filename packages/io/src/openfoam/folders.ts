import type { DataSource } from '@subspan/core'

export function isTimeName(name: string): boolean {
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(name)
}

/** Whether a folder is a case, or holds files that `isFoamFile`. */
export function isFoamFolder(
  folder: DataSource,
  isFoamFile: (file: DataSource) => boolean,
): boolean {
  const holdsFoamFile = (inner?: DataSource): boolean =>
    (inner?.list() ?? []).slice(0, 20).some((name) => {
      const file = inner?.find(name)
      return file !== undefined && !file.list() && isFoamFile(file)
    })
  if (folder.find('constant/polyMesh') || folder.find('processor0')) return true
  const time = folder.list()?.findLast(isTimeName)
  return holdsFoamFile(time ? folder.find(time) : folder)
}
