import { fileURLToPath } from 'node:url'
import { InputError } from '@subspan/core'
import type { RomData } from '@subspan/study'
import type { BuildFailure } from 'esbuild'

async function bundle(path: string): Promise<string> {
  const { build } = await import('esbuild')
  const contents = `import plugin from ${JSON.stringify(path)}; (globalThis.subspanPlugins ??= []).push(plugin)`
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'iife',
    platform: 'browser',
    minify: true,
    write: false,
    logLevel: 'silent',
  })
  return outputFiles[0].text
}

/**
 * A script that hands the user's plugins to the worker of a live page. One that cannot run in a
 * browser is left out, unless the model uses it.
 */
export async function pluginScript(
  urls: readonly string[],
  { providers }: RomData,
): Promise<string> {
  const scripts = urls.map((url) =>
    bundle(fileURLToPath(url)).catch(async (error: BuildFailure) => {
      const { name } = (await import(url)).default
      if (!providers.some(({ plugin }) => plugin === name)) return ''
      const reason = error.errors?.[0]?.text ?? error.message
      throw new InputError(`The plugin ${name} cannot be bundled for a browser: ${reason}.`, {
        fix: 'A live page needs plugins without Node modules or top-level await.',
      })
    }),
  )
  return (await Promise.all(scripts)).join('')
}
