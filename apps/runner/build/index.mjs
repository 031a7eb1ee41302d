// Builds the command straight from the packages' sources, with the examples and the papers' cases.
// It does nothing if `dist` was built from the same files.
import { createHash } from 'node:crypto'
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { install, MANIFEST, prune } from './install.mjs'
import { filesIn, inRunner } from './paths.mjs'

const root = inRunner('../..')
const dist = inRunner('dist')

const OUTPUTS = [
  'node_modules',
  'subspan-out',
  '.subspan-cache',
  '.turbo',
  'dist',
  'public',
  'LICENSE',
]
const isOutput = (name) => OUTPUTS.includes(name) || name.startsWith('.staged-')
const isTest = (name) => /\.(test|fixture)\.ts$/.test(name)

function digest(folder, paths) {
  const hash = createHash('sha256')
  for (const path of paths) hash.update(`${path}\0`).update(readFileSync(join(folder, path)))
  return hash.digest('hex')
}

function sourceFiles() {
  const trees = ['apps', 'config', 'examples', 'packages', 'reproductions'].flatMap((tree) => {
    const skips = (name) => isOutput(name) || (tree !== 'examples' && isTest(name))
    return filesIn(join(root, tree), skips).map((path) => join(tree, path))
  })
  return ['package.json', 'package-lock.json', 'tsconfig.json', ...trees]
}

function copyTree(tree, folder, wanted = () => true) {
  for (const path of filesIn(join(root, tree), isOutput).filter(wanted))
    cpSync(join(root, tree, path), join(folder, tree, path))
}

async function buildInto(folder, sources) {
  const { bundleCommand } = await import('./chunks.mjs')
  const { bundleLivePage } = await import('./live.mjs')
  // CommonJS starts sooner, since Node need not set up its loader of ES modules.
  writeFileSync(join(folder, 'package.json'), '{ "type": "commonjs" }\n')
  const pageModules = bundleLivePage(join(folder, 'live'))
  const [code] = await Promise.all([bundleCommand(folder, pageModules), pageModules])
  chmodSync(join(folder, 'cli.js'), 0o755)
  // Cached results are valid for exactly this code.
  const scripts = filesIn(folder, (name) => name === 'live')
  writeFileSync(join(folder, 'fingerprint'), digest(folder, scripts))
  copyTree('examples', folder)
  copyTree('reproductions', folder, (path) => path.endsWith('.yaml'))
  const manifest = { ...code, sources, files: filesIn(folder) }
  writeFileSync(join(folder, MANIFEST), JSON.stringify(manifest))
  return manifest
}

function currentManifest() {
  try {
    return JSON.parse(readFileSync(join(dist, MANIFEST), 'utf8'))
  } catch {
    return { files: [] }
  }
}

const sources = digest(root, sourceFiles())
let manifest = currentManifest()
if (manifest.sources !== sources || !manifest.files.every((path) => existsSync(join(dist, path)))) {
  const staged = mkdtempSync(inRunner('.staged-'))
  try {
    const replaced = manifest.files
    manifest = await buildInto(staged, sources)
    install(staged, dist, replaced)
  } finally {
    rmSync(staged, { recursive: true, force: true })
  }
}
prune(dist, manifest.files, ['pack', 'publish'].includes(process.env.npm_command))
cpSync(join(root, 'LICENSE'), inRunner('LICENSE'))
