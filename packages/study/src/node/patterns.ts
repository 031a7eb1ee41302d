import { existsSync, statSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve, sep } from 'node:path'
import { InputError } from '@subspan/core'

const WILDCARD = /[*?]|\[.+\]|\{.+,.+\}/

export function relativeTo(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path)
}

/** Where `FILE:NAME` may be cut, from the longest `FILE`, since either may hold a colon. */
export function* cutsOf(reference: string): Generator<number> {
  for (let cut = reference.length; cut > 0; cut = reference.lastIndexOf(':', cut - 1)) yield cut
}

/** On Windows a backslash parts folders; elsewhere it takes the meaning from a wildcard. */
export function portablePattern(pattern: string, separator: string = sep): string {
  const slashed = separator === '\\' ? pattern.replaceAll('\\', '/') : pattern
  // A shell takes round brackets in a name as they are.
  return slashed.replace(/(?<!\\)[()]/g, '\\$&')
}

/** The folders before the first wildcard are followed as they are, wherever they lead. */
async function matches(pattern: string, folder: string): Promise<string[]> {
  const { glob } = await import('tinyglobby')
  const wild = pattern.search(/[*?[{]/)
  const cut = Math.max(pattern.lastIndexOf('/', wild), pattern.lastIndexOf(sep, wild)) + 1
  const fixed = pattern.slice(0, cut)
  const cwd = resolve(folder, fixed)
  const options = { cwd, onlyFiles: false, expandDirectories: false }
  const found = await glob(portablePattern(pattern.slice(cut)).replace(/\/$/, ''), options)
  return found.map((path) => fixed + path.replace(/\/$/, ''))
}

/** The references that `FILE` or `FILE:NAME` stands for, where `FILE` may hold wildcards, as in a shell. */
export async function expandReference(reference: string, folder: string): Promise<string[]> {
  const cuts = [...cutsOf(reference)]
  const exists = (cut: number): boolean => existsSync(relativeTo(folder, reference.slice(0, cut)))
  const wild = cuts.filter((cut) => WILDCARD.test(reference.slice(0, cut)))
  // On Windows the drive of `C:\runs\*.npy` exists, and is no file with an entry.
  if (wild.length === 0 || cuts.some((cut) => cut > 1 && exists(cut))) return [reference]
  for (const cut of wild) {
    const found = await matches(reference.slice(0, cut), folder)
    if (found.length > 0) return found.map((path) => path + reference.slice(cut))
  }
  throw new InputError('No file matches this pattern.', { file: relativeTo(folder, reference) })
}

/** The absolute paths of what a pattern finds in a folder, or beside a file; perhaps none. */
export async function findWithin(path: string, pattern: string): Promise<string[]> {
  const folder = statSync(path).isDirectory() ? path : dirname(path)
  if (existsSync(resolve(folder, pattern))) return [resolve(folder, pattern)]
  const found = WILDCARD.test(pattern) ? await matches(pattern, folder) : []
  return found.map((match) => resolve(folder, match))
}
