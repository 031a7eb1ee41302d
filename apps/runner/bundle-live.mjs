import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const inRunner = (path) => fileURLToPath(new URL(path, import.meta.url))
const manifest = JSON.parse(readFileSync(inRunner('../../package.json'), 'utf8'))
const unbundled = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })

/** Every built-in goes into the worker. Those that need Node are refused before they get there. */
const withoutNode = {
  name: 'without-node',
  setup({ onResolve, onLoad }) {
    const filter = new RegExp(`^(node:|(${unbundled.join('|')})(/|$))`)
    onResolve({ filter }, ({ path }) => ({ path, namespace: 'absent' }))
    onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {}' }))
  },
}

/** Bundles the two scripts of a live page, so that exporting one needs no sources. */
export function bundleLivePage(outdir) {
  return build({
    entryPoints: ['page-entry', 'worker-entry'].map((name) => inRunner(`src/live/${name}.ts`)),
    outdir,
    tsconfig: inRunner('../../tsconfig.json'),
    bundle: true,
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    conditions: ['@subspan/source', 'module'],
    minify: true,
    logLevel: 'error',
    plugins: [withoutNode],
  })
}
