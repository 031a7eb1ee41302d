import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DATASET } from '@subspan/core'
import io from '@subspan/io'
import { fileOpener } from '@subspan/study/node/internal'
import { afterAll, expect, test } from 'vitest'
import { quietRegistry } from '../quiet.fixture'

const root = mkdtempSync(join(tmpdir(), 'subspan-folders-'))
afterAll(() => rmSync(root, { recursive: true, force: true }))

function run(speed, gap?) {
  const folder = join(root, `run${speed}`)
  const values = [1, 2, 3, 4].map((value, i) => (i === gap ? 'NaN' : speed * value))
  mkdirSync(folder)
  writeFileSync(join(folder, 'u.csv'), ['u', ...values].join('\n'))
  return { folder, point: { speed } }
}

test('a later run must lack the same points as the first runs, and not just as many', async () => {
  const registry = quietRegistry([io])
  const reader = await registry.create(DATASET, { use: 'files' })
  const files = { snapshots: 'u.csv', missing: 'any' }
  const whole = run(1)
  const read = (other, like?) =>
    reader.readFolders(files, [whole, other], fileOpener(registry), like)

  const first = await read(run(2, 1))
  expect([...first.layout.content.missing]).toEqual([1])
  expect([...(await read(run(3, 1), first)).layout.content.missing]).toEqual([1])
  await expect(read(run(4, 2), first)).rejects.toThrow('It lacks other points')
})
