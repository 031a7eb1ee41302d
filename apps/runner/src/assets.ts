import { existsSync, readdirSync, statSync } from 'node:fs'
import { join, parse } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError, suggest } from '@subspan/core'

/** The path of a file that the build puts beside the bundle. */
export function asset(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url))
}

/** The examples that are a folder, since a template comes with their `case.yaml`. */
const FOLDER_EXAMPLES = ['obstacle', 'python-batch']

export function exampleNames(): string[] {
  const files = readdirSync(asset('examples')).filter((file) => file.endsWith('.yaml'))
  return [...files.map((file) => parse(file).name), ...FOLDER_EXAMPLES].sort()
}

export function findExample(name: string): string {
  const path = FOLDER_EXAMPLES.includes(name) ? join(name, 'case.yaml') : `${name}.yaml`
  return join(asset('examples'), path)
}

/** The case file at this path or, failing that, the bundled example of this name. */
export function findCase(name: string): string {
  if (existsSync(name) && !statSync(name).isDirectory()) return name
  if (exampleNames().includes(name)) return findExample(name)
  if (existsSync(name) || /[./\\]/.test(name)) return name
  throw new InputError(`"${name}" is neither a file nor a bundled example.`, {
    fix: suggest(name, exampleNames()),
  })
}
