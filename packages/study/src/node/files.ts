import { randomUUID } from 'node:crypto'
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '@subspan/core'

const FAULTS: Record<string, [problem: string, fix: string]> = {
  ENOENT: ['There is no such file.', 'Check the path.'],
  EISDIR: ['This is a folder, not a file.', 'Name a file.'],
  ENOTDIR: ['Part of this path is a file, not a folder.', 'Check the path.'],
  EEXIST: ['Part of this path is a file, not a folder.', 'Check the path.'],
  ENAMETOOLONG: ['The path is too long.', 'Use a shorter one.'],
  EACCES: ['Permission is denied.', 'Check the rights on the file and its folder.'],
  EPERM: ['Permission is denied.', 'Check the rights on the file and its folder.'],
  EROFS: ['The file system is read-only.', 'Choose another folder.'],
  ERR_FS_FILE_TOO_LARGE: ['The file is over 2 GiB.', 'Check that it is the right file.'],
  ENOSPC: ['The disk is full.', 'Free some space, or choose another folder.'],
}

export function explained(error: unknown, file: string): unknown {
  const fault = FAULTS[(error as NodeJS.ErrnoException).code ?? '']
  return fault ? new InputError(fault[0], { file, fix: fault[1] }) : error
}

/** Reads a file that the user named. */
export async function readInput(file: string): Promise<Uint8Array> {
  try {
    const { buffer, byteOffset, length } = await readFile(file)
    // Not a Buffer, whose `slice` shares memory.
    return new Uint8Array(buffer, byteOffset, length)
  } catch (error) {
    throw explained(error, file)
  }
}

/** Writes the whole file or leaves the old one: the content goes to a neighbour, which is then renamed. */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array | Iterable<string | Uint8Array>,
): Promise<void> {
  const draft = join(dirname(file), `.${basename(file)}.${randomUUID()}.tmp`)
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
  try {
    await mkdir(dirname(file), { recursive: true })
    const handle = await open(draft, 'wx')
    try {
      for (const chunk of chunks) await handle.writeFile(chunk)
    } finally {
      await handle.close()
    }
    await rename(draft, file)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined)
    throw explained(error, file)
  }
}
