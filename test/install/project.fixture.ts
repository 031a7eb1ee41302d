import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
export const MINUTES = 60_000

// Without npm's own variables and path, nothing leads back to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_|VITEST|SUBSPAN_)/.test(name),
  ),
)
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':')

/** Runs a program that must succeed, and returns what it printed. */
export function exec(cwd, [program, ...args], extraEnv = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...env, ...extraEnv },
  })
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} exited ${status}:\n${stdout}\n${stderr}`)
  return stdout
}

/** An empty npm project outside the checkout. */
export function emptyProject() {
  const folder = mkdtempSync(join(tmpdir(), 'subspan-install-'))
  writeFileSync(
    join(folder, 'package.json'),
    '{ "name": "user", "private": true, "type": "module" }',
  )
  return {
    folder,
    install: (...specs) =>
      exec(folder, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs]),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  }
}

/** Packs what is built in the checkout, and returns the tarballs' paths. */
export function pack(destination, ...selection) {
  const printed = exec(CHECKOUT, [
    'npm',
    'pack',
    '--json',
    '--ignore-scripts',
    '--pack-destination',
    destination,
    ...selection,
  ])
  return JSON.parse(printed).map(({ filename }) => join(destination, filename))
}
