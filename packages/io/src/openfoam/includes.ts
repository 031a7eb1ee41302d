import type { DataSource } from '@subspan/core'
import type { Dictionary } from './dictionary'
import { findFoamFile } from './stored-file'

/** Where the installation keeps its `etc` files, if the environment is OpenFOAM's. */
function etcFolders(): string[] {
  const { FOAM_ETC, WM_PROJECT_DIR } = process.env
  return [FOAM_ETC, WM_PROJECT_DIR && `${WM_PROJECT_DIR}/etc`].flatMap((folder) => folder || [])
}

/** The paths that a name may stand for. Those within the case start with `<case>`. */
function expandName(name: string, scope: Dictionary): string[] {
  const path = name
    .replace(/^<(constant|system)>/, '<case>/$1')
    .replace(/^\$(FOAM_CASE\b|\{FOAM_CASE\})/, '<case>')
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (macro, bare, braced) => {
      const entry = scope.lookup(bare ?? braced)
      const word = Array.isArray(entry) && typeof entry[0] === 'string' ? entry[0] : undefined
      const installed = /^(FOAM|WM)_/.test(bare ?? braced) ? process.env[bare ?? braced] : undefined
      return word?.replaceAll('"', '') ?? installed ?? macro
    })
  if (!path.startsWith('<etc>')) return [path]
  return etcFolders().map((folder) => path.replace('<etc>', () => folder))
}

/** The file that `#include "name"` means in the file `from`, of the case `root`. */
export function findIncluded(
  name: string,
  scope: Dictionary,
  from: DataSource,
  root?: DataSource,
): DataSource | undefined {
  return expandName(name, scope)
    .map((path) =>
      path.startsWith('<case>')
        ? root && findFoamFile(root, path.replace('<case>', '.'))
        : findFoamFile(from, path),
    )
    .find((file) => file && !file.list())
}
