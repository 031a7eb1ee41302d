import { resolve } from 'node:path'
import { build } from 'esbuild'
import { UNBUNDLED } from '../../../config/bundle.mjs'
import { inRunner } from './paths.mjs'

/** Every built-in goes into the worker. Those that need Node are refused before they get there. */
const withoutNode = {
  name: 'without-node',
  setup({ onResolve, onLoad }) {
    const filter = new RegExp(`^node:|${UNBUNDLED.source}`)
    onResolve({ filter }, ({ path }) => ({ path, namespace: 'absent' }))
    onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {}' }))
  },
}

const ENTRIES = ['page', 'page-3d', 'viewer', 'worker']

/** Bundles the scripts of pages, so that writing one needs no sources. Returns the paths of their modules. */
export async function bundleLivePage(outdir) {
  const { metafile } = await build({
    metafile: true,
    entryPoints: ENTRIES.map((name) => inRunner(`src/live/${name}-entry.ts`)),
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
  return Object.keys(metafile.inputs).map((path) => resolve(path))
}
