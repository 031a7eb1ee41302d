import {
  chmod,
  constants,
  copyFile,
  mkdir,
  stat,
  symlink,
  utimes,
  writeFile,
} from 'node:fs/promises'
import { join } from 'node:path'
import { InputError, type ParameterValues } from '@subspan/core'
import { fill } from './placeholders'
import type { TemplateEntry, TemplateFile } from './template'
import { encode, readContent } from './template-file'

const PERMISSIONS = 0o777

/** A run must hold what its digest says. */
async function refuseChanged({ source, status, hash }: TemplateFile): Promise<void> {
  const now = await stat(source).catch(() => undefined)
  if (now?.ctimeMs === status.ctimeMs && now.size === status.size) return
  if (now && (await readContent(source)).hash === hash) return
  throw new InputError('This file of the template has changed since the study began.', {
    file: source,
    fix: 'Start again, and leave the template as it is meanwhile.',
  })
}

async function writeCopy(file: TemplateFile, copy: string, values: ParameterValues): Promise<void> {
  const { source, status, fillable } = file
  if (fillable) {
    await writeFile(copy, encode({ ...fillable, text: fill(fillable.text, values) }))
  } else {
    await copyFile(source, copy, constants.COPYFILE_FICLONE).finally(() => refuseChanged(file))
    // As `make` needs: only what was filled in is new.
    await utimes(copy, status.atime, status.mtime)
  }
  await chmod(copy, (status.mode & PERMISSIONS) | 0o600)
}

/** Makes the folder, as a copy that its owner may write to. */
export async function copyTemplate(
  entries: readonly TemplateEntry[],
  folder: string,
  values: ParameterValues,
  signal?: AbortSignal,
): Promise<void> {
  await mkdir(folder)
  for (const entry of entries) {
    signal?.throwIfAborted()
    const copy = join(folder, entry.path)
    if (entry.kind === 'file') await writeCopy(entry, copy, values)
    else if (entry.kind === 'link') await symlink(entry.target, copy)
    else await mkdir(copy).then(() => chmod(copy, (entry.mode & PERMISSIONS) | 0o700))
  }
}
