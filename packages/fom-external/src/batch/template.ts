// What a template holds. Nothing here writes.
import { fstatSync, type Stats } from 'node:fs'
import { readdir, readlink, realpath, stat } from 'node:fs/promises'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { InputError } from '@subspan/core'
import { explained } from './file-faults'
import { LOCKS, LOG, MARKER } from './run-folder'
import { type FileContent, readContent } from './template-file'

export interface TemplateFile extends FileContent {
  readonly kind: 'file'
  /** From the top of the copy, as for the other kinds. */
  readonly path: string
  readonly source: string
  readonly status: Stats
}

export type TemplateEntry =
  | TemplateFile
  | { readonly kind: 'folder'; readonly path: string; readonly mode: number }
  | { readonly kind: 'link'; readonly path: string; readonly target: string }

/** A real folder that is copied, and its path in the copy. */
interface Tree {
  readonly source: string
  readonly path: string
}

interface Walk {
  /** The template, and the folders outside it to which links have led. */
  readonly trees: readonly Tree[]
  readonly cache?: string
  /** Where this process prints, which may be a file in the template. */
  readonly streams: readonly Stats[]
}

const LEFT_OUT = ['.git', '.subspan-cache', 'subspan-out', LOG, MARKER]

function isInside(path: string, folder: string): boolean {
  const steps = relative(folder, path)
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps)
}

/** Whether a path lies in something that is never copied. */
function isLeftOut({ cache }: Walk, tree: Tree, path: string): boolean {
  if (cache && isInside(path, cache) && !isInside(tree.source, cache)) return true
  const steps = relative(tree.source, path).split(sep)
  return steps.some((name) => LEFT_OUT.includes(name))
}

/** Where a link leads in the end, even if nothing is there yet. */
async function realTarget(path: string): Promise<string> {
  try {
    return await realpath(path)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    const parent = await realTarget(dirname(path))
    const link = await readlink(path).catch(() => undefined)
    if (link !== undefined) return realTarget(resolve(parent, link))
    return join(parent, relative(dirname(path), path))
  }
}

/**
 * A link within the template leads within the copy. One that leads out is replaced by a copy of its
 * target, so that no run can write there and the digest covers it.
 */
async function readLink(walk: Walk, source: string, path: string): Promise<TemplateEntry[]> {
  const real = await realTarget(source)
  const tree = walk.trees.find((t) => isInside(real, t.source) && !isLeftOut(walk, t, real))
  if (tree) {
    const target = relative(dirname(path), join(tree.path, relative(tree.source, real)))
    return [{ kind: 'link', path, target: target || '.' }]
  }
  const fault = (problem: string): InputError =>
    new InputError(`This link leads to ${JSON.stringify(real)}, which ${problem}.`, {
      file: source,
      fix: 'Mend or remove the link.',
    })
  const status = await stat(real).catch(() => undefined)
  if (!status) throw fault('does not exist')
  if (walk.trees.some(({ source }) => isInside(source, real))) throw fault('holds the link itself')
  if (status.isCharacterDevice()) return [{ kind: 'link', path, target: real }]
  return readEntry({ ...walk, trees: [...walk.trees, { source: real, path }] }, real, path)
}

async function readFolder(walk: Walk, source: string, path: string): Promise<TemplateEntry[]> {
  const children = await readdir(source, { withFileTypes: true })
  if (children.some(({ name }) => name === LOCKS)) return []
  const tree = walk.trees[walk.trees.length - 1]
  const entries: TemplateEntry[][] = []
  for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const childSource = join(source, child.name)
    if (isLeftOut(walk, tree, childSource)) continue
    const read = child.isSymbolicLink() ? readLink : readEntry
    try {
      entries.push(await read(walk, childSource, join(path, child.name)))
    } catch (error) {
      throw explained(error, childSource)
    }
  }
  return entries.flat()
}

async function readEntry(walk: Walk, source: string, path: string): Promise<TemplateEntry[]> {
  const status = await stat(source)
  if (status.isDirectory()) {
    const entries = await readFolder(walk, source, path)
    const holdsOnlyOurs = entries.length === 0 && (await readdir(source)).length > 0
    return holdsOnlyOurs ? [] : [{ kind: 'folder', path, mode: status.mode }, ...entries]
  }
  const isStream = walk.streams.some(({ dev, ino }) => dev === status.dev && ino === status.ino)
  if (!status.isFile() || isStream) return []
  return [{ kind: 'file', path, source, status, ...(await readContent(source)) }]
}

/** In order of name, each folder before what it holds. */
export async function readTemplate(folder: string): Promise<TemplateEntry[]> {
  const status = await stat(folder).catch(() => undefined)
  if (!status?.isDirectory())
    throw new InputError(`There is no folder ${JSON.stringify(folder)}.`, {
      path: ['template'],
      fix: "Name the folder of the solver's input files.",
    })
  try {
    const source = await realpath(folder)
    const { SUBSPAN_CACHE } = process.env
    const walk = {
      trees: [{ source, path: '.' }],
      cache: SUBSPAN_CACHE && (await realTarget(resolve(SUBSPAN_CACHE))),
      streams: [fstatSync(1), fstatSync(2)],
    }
    return await readFolder(walk, source, '.')
  } catch (error) {
    throw explained(error, folder)
  }
}

/** What the digest covers. Folders are left out, since one that is made for the runs starts empty. */
export function contentOf(entries: readonly TemplateEntry[]): unknown[] {
  return entries.flatMap((entry): unknown[] => {
    if (entry.kind === 'file') return [[entry.path, entry.status.mode & 0o777, entry.hash]]
    return entry.kind === 'link' ? [[entry.path, entry.target]] : []
  })
}
