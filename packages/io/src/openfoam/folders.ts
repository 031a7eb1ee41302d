import { basename, dirname, resolve } from 'node:path'
import type { DataSource } from '@subspan/core'

export function isTimeName(name: string): boolean {
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(name)
}

/** `processor3` holds one rank, `processors8` all eight, and `processors8_4-7` four of them. */
export function isProcessorName(name: string): boolean {
  return /^processor(\d+|s\d+(_\d+-\d+)?)$/.test(name)
}

export function isCollatedName(name: string): boolean {
  return isProcessorName(name) && name.startsWith('processors')
}

/** Also of a folder that is given as `.`. */
export function nameOf({ path }: DataSource): string {
  return basename(resolve(path))
}

/** The case, if the paths are two or more of its processor folders and nothing else. */
export function decomposedCaseOf(paths: readonly string[]): string | undefined {
  const folders = new Set(paths.map((path) => resolve(path)))
  const parents = new Set([...folders].map((path) => dirname(path)))
  const areRanks = [...folders].every((path) => isProcessorName(basename(path)))
  return areRanks && folders.size > 1 && parents.size === 1 ? dirname(paths[0]) : undefined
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
  const names = folder.list() ?? []
  if (names.some(isProcessorName)) return true
  if (folder.find('constant/polyMesh') || folder.find('system/controlDict')) return true
  if (regionNames(folder).length > 0) return true
  const time = names.findLast(isTimeName)
  return holdsFoamFile(time ? folder.find(time) : folder)
}

/** The regions of a case that has several meshes. */
export function regionNames(folder: DataSource): string[] {
  const names = folder.find('constant')?.list() ?? []
  return names.filter((name) => folder.find(`constant/${name}/polyMesh`)).sort()
}
