import { existsSync, lstatSync, readFileSync } from 'node:fs'
import { readdir, readFile } from 'node:fs/promises'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { InputError, type Registry, suggest } from '@subspan/core'
import { caseJsonSchema } from '@subspan/study/internal'
import { writeTogether } from '@subspan/study/node/internal'
import { asset } from '../assets'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { printResult } from '../output/table'
import { openSession } from '../session'

interface Starter {
  readonly folder: string
  /** The user's to edit, so never overwritten. Text by path within the folder. */
  readonly files: Readonly<Record<string, string>>
  /** Derived from the registry, so written anew each time. */
  readonly derived?: Readonly<Record<string, string>>
  readonly next: string
  readonly warnings?: readonly string[]
}

const TEMPLATE_NAME = 'subspan-plugin-example'
const PACKAGE_NAME = /^[a-z0-9][a-z0-9._-]*$/
const IGNORED = 'node_modules/\ndist/\nsubspan-out/\n.subspan-cache/\n'

function schemaFile(registry: Registry): Record<string, string> {
  return { 'subspan.schema.json': `${JSON.stringify(caseJsonSchema(registry), null, 2)}\n` }
}

/** Beside the OpenFOAM folder, unless `--out` says where. */
async function starterBatch(registry: Registry, given: string, out?: string): Promise<Starter> {
  const source = resolve(given)
  const target = resolve(out ?? dirname(source))
  if (`${target}${sep}`.startsWith(`${source}${sep}`))
    throw new InputError(`The case file cannot lie in ${given}, which is copied for each run.`, {
      file: '--out',
      fix: 'Name a folder outside it.',
    })
  const [folder, name] = [relative('.', target) || '.', `${basename(source)}.yaml`]
  const path = relative(target, source).replaceAll(sep, '/')
  const template = path.startsWith('../') ? path : `./${path}`
  const { openFoamStarter } = await import('../openfoam-starter')
  const { text, ...advice } = openFoamStarter(given, template, join(folder, name))
  return { folder, files: { [name]: text }, derived: schemaFile(registry), ...advice }
}

async function starterCase(registry: Registry, given = 'case.yaml', out = '.'): Promise<Starter> {
  const file = relative('.', resolve(out, /\.ya?ml$/.test(given) ? given : `${given}.yaml`))
  return {
    folder: dirname(file),
    files: { [basename(file)]: await readFile(asset('examples/starter/case.yaml'), 'utf8') },
    derived: schemaFile(registry),
    next: 'Run it with `subspan run`.',
  }
}

async function starterPlugin(given = 'subspan-plugin', out = '.'): Promise<Starter> {
  const folder = resolve(out, given)
  const name = basename(folder)
  if (!PACKAGE_NAME.test(name)) {
    throw new InputError(`"${name}" cannot be the name of a package.`, {
      fix: 'Name the folder with lower-case letters, digits and hyphens.',
    })
  }
  const template = asset('examples/plugin')
  const files: Record<string, string> = { '.gitignore': IGNORED }
  for (const path of await readdir(template, { recursive: true })) {
    if (!lstatSync(join(template, path)).isFile()) continue
    const text = await readFile(join(template, path), 'utf8')
    files[path] = text.replaceAll(TEMPLATE_NAME, name)
  }
  return {
    folder: relative('.', folder) || '.',
    files,
    next: 'In that folder: npm install && npm test && npm run build',
  }
}

/** A file that must not be replaced. What an interrupted `init` has left is none. */
function obstacleTo({ folder, files, derived }: Starter): string | undefined {
  const exists = (name: string): boolean => existsSync(join(folder, name))
  const isUntouched = (name: string): boolean =>
    lstatSync(join(folder, name)).isFile() &&
    readFileSync(join(folder, name), 'utf8') === files[name]
  const isComplete = Object.keys({ ...files, ...derived }).every(exists)
  const taken = Object.keys(files).find(
    (name) => exists(name) && (isComplete || !isUntouched(name)),
  )
  return taken && join(folder, taken)
}

export default async function init(
  what: string | undefined = 'case',
  path: string | undefined,
  flags: CommonFlags,
): Promise<ExitStatus> {
  if (what !== 'case' && what !== 'plugin')
    throw new InputError(`There is no starter "${what}".`, {
      fix: suggest(what, ['case', 'plugin']),
    })
  const { registry, logger } = await openSession(flags)
  const isOpenFoam = what === 'case' && path && existsSync(join(path, 'system', 'controlDict'))
  let starter: Starter
  if (isOpenFoam) starter = await starterBatch(registry, path, flags.out)
  else if (what === 'case') starter = await starterCase(registry, path, flags.out)
  else starter = await starterPlugin(path, flags.out)
  const { folder, files, derived, next, warnings = [] } = starter
  const taken = obstacleTo(starter)
  if (taken)
    throw new InputError(`${taken} exists, so nothing was written.`, {
      fix: isOpenFoam
        ? 'Move it away, or name another folder with --out.'
        : `Give another path, as in "subspan init ${what} other".`,
    })
  const all = { ...files, ...derived }
  await writeTogether(folder, {}, async (set) => {
    for (const [name, text] of Object.entries(all)) await set.write(name, text)
  })
  const paths = Object.keys(all).map((name) => join(folder, name))
  printResult(flags, { files: paths }, () => paths.join('\n'))
  for (const warning of warnings) logger.warn(warning)
  logger.note(next)
  return EXIT.done
}
