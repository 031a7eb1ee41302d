import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { createRegistry, SOLVER } from '@subspan/core'
import { onTestFinished } from 'vitest'
import plugin from '../index'

/** A folder for one test, which holds a template of these files and the runs. */
export function workspace(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'subspan-batch-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  const template = join(root, 'duct')
  mkdirSync(template)
  function write(name, content) {
    mkdirSync(dirname(join(template, name)), { recursive: true })
    writeFileSync(join(template, name), content)
  }
  for (const [name, content] of Object.entries(files)) write(name, content)
  const create = (options = {}) =>
    createRegistry([plugin]).create(SOLVER, { use: 'batch', template, run: ['true'], ...options })
  return { root, template, runs: join(root, 'runs'), write, create }
}
