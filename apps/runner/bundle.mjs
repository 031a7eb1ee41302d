// Bundles the command straight from the packages' sources, with the examples and the papers' cases.
import { createHash } from 'node:crypto'
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'tsup'
import { bundleOptions } from '../../config/bundle.mjs'
import { bundleLivePage } from './bundle-live.mjs'

const inRunner = (path) => fileURLToPath(new URL(path, import.meta.url))
const dist = inRunner('dist')

rmSync(dist, { recursive: true, force: true })
await build(bundleOptions([inRunner('src/cli.ts'), inRunner('src/worker.ts')], dist))

// Cached results are valid for exactly this code.
const hash = createHash('sha256')
for (const name of readdirSync(dist).sort()) hash.update(readFileSync(join(dist, name)))
writeFileSync(join(dist, 'fingerprint'), hash.digest('hex'))

await bundleLivePage(join(dist, 'live'))

cpSync(inRunner('../../LICENSE'), inRunner('LICENSE'))

const isFolder = (path) => statSync(path).isDirectory()
const isOutput = (path) =>
  ['node_modules', 'subspan-out', '.subspan-cache', 'dist', 'public'].includes(basename(path))
cpSync(inRunner('../../examples'), join(dist, 'examples'), {
  recursive: true,
  filter: (path) => !isOutput(path),
})
cpSync(inRunner('../../reproductions'), join(dist, 'reproductions'), {
  recursive: true,
  filter: (path) => !isOutput(path) && (isFolder(path) || path.endsWith('.yaml')),
})
