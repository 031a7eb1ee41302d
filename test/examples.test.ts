import { spawnSync } from 'node:child_process'
import { readdirSync, symlinkSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { createRegistry } from '@subspan/core'
import { openCase } from '@subspan/study/node'
import { expect, it } from 'vitest'
import { BUILT_INS } from '../apps/runner/src/builtins'
import { sandbox } from './cli.fixture'

const folder = fileURLToPath(new URL('../examples/', import.meta.url))
const registry = createRegistry(BUILT_INS)
const hasPython = spawnSync('python3', ['--version']).status === 0

it.each(readdirSync(folder).filter((name) => name.endsWith('.yaml')))(
  '%s is a valid case with a reduced model',
  async (name) => {
    const { roms } = await openCase(registry, folder + name)
    expect(Object.keys(roms)).not.toEqual([])
  },
)

it.skipIf(!hasPython)('python-batch gives the heat that the exact solution has', () => {
  const { outputs } = sandbox().json(['simulate', 'python-batch', '--jobs', '1'])
  // At t = 1: the steady cosh profile, less the first term of its cosine series.
  const [diffusivity, cooling] = [0.5, 2]
  const m = Math.sqrt(cooling / diffusivity)
  const rate = cooling + diffusivity * (Math.PI / 2) ** 2
  const exact = Math.tanh(m) / m - ((2 * diffusivity) / rate) * Math.exp(-rate)
  expect(outputs.heat).toBeCloseTo(exact, 3)
})

it.skipIf(process.platform === 'win32')('obstacle says how to install OpenFOAM', () => {
  const { run, path } = sandbox()
  symlinkSync('/bin/sh', path('sh'))
  const { status, stderr } = run(['simulate', 'obstacle', '--jobs', '1'], { PATH: path() })
  expect(stderr).toContain('apt install openfoam')
  expect(status).toBe(2)
})
