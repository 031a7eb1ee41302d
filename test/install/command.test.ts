import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { CHECKOUT, emptyProject, exec, MINUTES, pack } from './project.fixture'

const SOURCES = {
  'the root tarball': (folder) => pack(folder),
  "the runner's tarball": (folder) => pack(folder, '--workspace', '@subspan/runner'),
  'a git URL': () => [`git+${pathToFileURL(CHECKOUT).href.replace(/\/$/, '')}`],
}

test.each(Object.keys(SOURCES))(
  'installed from %s, the command runs a bundled example on WebAssembly and workers',
  (source) => {
    const project = emptyProject()
    onTestFinished(project.remove)
    project.install(...SOURCES[source](project.folder))
    const command = [
      'node_modules/.bin/subspan',
      'run',
      'burgers',
      '--jobs',
      '2',
      '--json',
      '--out',
      'out',
    ]
    const { backend, runs } = JSON.parse(exec(project.folder, command, { SUBSPAN_BACKEND: 'wasm' }))
    expect(backend).toBe('wasm')
    expect(runs.find(({ rom }) => rom === 'lspg').error.relative / 7.354e-4).toBeCloseTo(1, 2)
    expect(existsSync(join(project.folder, 'out/lspg.rom'))).toBe(true)
    expect(existsSync(join(project.folder, 'out/live.html'))).toBe(true)
  },
  10 * MINUTES,
)
