// Compiles assembly/ to WebAssembly and embeds it in a module, so that no file is read at run time.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const target = join(root, 'src/wasm/binary.generated.ts')
const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory']

const hash = createHash('sha256').update(flags.join(' '))
for (const name of readdirSync(join(root, 'assembly')).sort()) {
  hash.update(readFileSync(join(root, 'assembly', name)))
}
const header = `// Generated from assembly/, ${hash.digest('hex')}\n`

if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(header)) {
  const { main } = await import('assemblyscript/asc')
  let binary
  const { error, stderr } = await main(
    ['assembly/index.ts', '--baseDir', root, '-o', 'kernels.wasm', ...flags],
    {
      writeFile: (_name, contents) => {
        binary = contents
      },
    },
  )
  if (error) throw new Error(`The kernels did not compile:\n${stderr}`)
  const base64 = Buffer.from(binary).toString('base64')
  writeFileSync(`${target}.tmp`, `${header}export const KERNELS_BASE64: string = '${base64}'\n`)
  renameSync(`${target}.tmp`, target)
}
