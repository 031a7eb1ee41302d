import { existsSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { InputError } from '@subspan/core'

/** The URL of a plugin named by path or by package, as a module in `folder` would find it. */
export async function locatePlugin(name: string, folder: string): Promise<string> {
  const path = resolve(folder, name)
  if (existsSync(path) && statSync(path).isFile()) return pathToFileURL(path).href
  const { resolve: resolveModule } = await import('import-meta-resolve')
  try {
    const url = resolveModule(name, pathToFileURL(join(resolve(folder), 'case')).href)
    if (existsSync(fileURLToPath(url))) return url
  } catch {
    // Reported below.
  }
  throw new InputError(`The plugin "${name}" was not found from ${resolve(folder)}.`, {
    fix: 'Install the package there, or give the path of its JavaScript file.',
  })
}
