// The command as small CommonJS chunks, so that a run loads only what it uses. Rolldown splits them:
// unlike esbuild, it looks through a package's index to the modules that are needed.
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { build } from 'rolldown'
import { UNBUNDLED } from '../../../config/bundle.mjs'
import { thirdPartyNotices } from './notices.mjs'
import { inRunner } from './paths.mjs'

/** The files whose default imports are built-in plugins. */
const PLUGIN_LISTS = /runner[/\\]src[/\\](builtins|executors)\.ts$/
const PLUGIN_ENTRY = 'plugin-entry:'

const COMMON = {
  cwd: inRunner('../..'),
  platform: 'node',
  external: UNBUNDLED,
  tsconfig: inRunner('../../tsconfig.json'),
  transform: { target: 'node20' },
  resolve: {
    conditionNames: ['@subspan/source', 'module', 'import', 'node'],
    alias: {
      // Its build for Node sets up worker threads as it loads, for functions that we do not call.
      fflate$: 'fflate/browser',
      // Unlike its CommonJS build, this one lets the unused parts be dropped.
      tsyringe$: 'tsyringe/dist/esm2015/index.js',
    },
  },
}

/** Replaces pieces of `code`, each from `start` to `end`, with their `text`. */
function edited(code, edits) {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end), code)
}

/** Makes each plugin that those files import an entry of its own, and notes its file in `files`. */
function deferBuiltIns(files) {
  const references = new Map()
  return {
    name: 'defer-built-ins',
    transform: {
      filter: { id: PLUGIN_LISTS },
      handler(code) {
        const imports = this.parse(code, { lang: 'ts' }).body.filter(
          ({ specifiers }) => specifiers?.[0]?.type === 'ImportDefaultSpecifier',
        )
        const edits = imports.map(({ start, end, source: { value }, specifiers: [{ local }] }) => {
          const chunk = { type: 'chunk', id: PLUGIN_ENTRY + value, name: local.name }
          references.set(value, this.emitFile(chunk))
          return { start, end, text: `const ${local.name} = deferredPlugin('${value}')` }
        })
        return `import { deferredPlugin } from './deferred-plugin'\n${edited(code, edits)}`
      },
    },
    // Were a package's index itself the entry, all of it would load with any one of its functions.
    resolveId: { filter: { id: new RegExp(`^${PLUGIN_ENTRY}`) }, handler: (id) => id },
    load: {
      filter: { id: new RegExp(`^${PLUGIN_ENTRY}`) },
      handler: (id) => `export { default } from '${id.slice(PLUGIN_ENTRY.length)}'`,
    },
    generateBundle() {
      for (const [specifier, reference] of references)
        files.set(specifier, this.getFileName(reference))
    },
  }
}

function dynamicImports(node) {
  if (node === null || typeof node !== 'object') return []
  const inner = Object.values(node).flatMap(dynamicImports)
  return node.type === 'ImportExpression' ? [node, ...inner] : inner
}

/** What is left of `import()` goes through the launcher; see `src/launch/load.ts`. */
const importThroughLauncher = {
  name: 'import-through-launcher',
  renderChunk(code) {
    if (!code.includes('import(')) return undefined
    const edits = dynamicImports(this.parse(code)).map(({ start }) => ({
      start,
      end: start + 'import'.length,
      text: 'importModule',
    }))
    return edited(code, edits)
  },
}

/** What the plugin in a chunk registers. The command knows this much without loading it. */
function outline(folder, file) {
  const { name, version, apiVersion, register } = createRequire(import.meta.url)(
    join(folder, file),
  ).default
  const providers = []
  register({
    add(kind, { id, ...rest }) {
      providers.push({ kind: kind.name, id, keys: Object.keys(rest) })
    },
  })
  return { name, version, apiVersion, file, providers }
}

/** Writes the chunks and their two launchers, and returns the manifest that the launchers read. */
export async function bundleCommand(folder, pageModules) {
  const names = ['cli', 'worker']
  const pluginFiles = new Map()
  const { output } = await build({
    ...COMMON,
    input: Object.fromEntries(names.map((name) => [name, inRunner(`src/${name}.ts`)])),
    plugins: [deferBuiltIns(pluginFiles), importThroughLauncher],
    output: {
      dir: folder,
      format: 'cjs',
      exports: 'named',
      // Nearly every run needs most of these two, which would otherwise be some 40 chunks.
      codeSplitting: {
        groups: [
          { name: 'linalg', test: /packages.linalg.src.(?!node)/ },
          { name: 'core', test: /packages.core.src.(?!index|data.program-option)/ },
        ],
      },
      entryFileNames: '[name]-[hash].js',
      chunkFileNames: '[name]-[hash].js',
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  })
  for (const name of names) {
    await build({
      ...COMMON,
      input: inRunner(`src/launch/${name}.ts`),
      output: { file: join(folder, `${name}.js`), format: 'cjs' },
    })
  }
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? [])
  writeFileSync(
    join(folder, 'THIRD-PARTY-NOTICES'),
    thirdPartyNotices([...modules, ...(await pageModules)]),
  )
  const fileOf = (name) => output.find((chunk) => chunk.isEntry && chunk.name === name).fileName
  const plugins = [...pluginFiles].map(([specifier, file]) => [specifier, outline(folder, file)])
  return {
    entries: Object.fromEntries(names.map((name) => [name, fileOf(name)])),
    plugins: Object.fromEntries(plugins),
  }
}
