import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT, exec, pack } from './project.fixture'

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

/** Our packages that a manifest needs, directly or through others. */
function oursAmong(names, found = new Set()) {
  for (const name of names) {
    if (!name.startsWith('@subspan/') || found.has(name)) continue
    const { dependencies, peerDependencies } = readManifest(join(CHECKOUT, 'node_modules', name))
    oursAmong(Object.keys({ ...dependencies, ...peerDependencies }), found.add(name))
  }
  return found
}

/** `npm install` in a project, with a tarball in place of the registry for each package of ours. */
export function installFromTarballs(folder) {
  const manifest = readManifest(folder)
  const names = oursAmong(Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }))
  const tarballs = pack(folder, ...[...names].flatMap((name) => ['--workspace', name]))
  const devDependencies = { ...manifest.devDependencies }
  for (const name of names) {
    const prefix = join(folder, name.replace('@', '').replace('/', '-'))
    const tarball = tarballs.find((path) => path.replace(/-\d+\.\d+\.\d+.*$/, '') === prefix)
    const section = name in manifest.dependencies ? manifest.dependencies : devDependencies
    section[name] = `file:${tarball}`
  }
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, devDependencies }))
  exec(folder, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'])
}
