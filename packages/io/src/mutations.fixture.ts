import { entryArray, InputError, isNumericEntry, seededRandom } from '@subspan/core'
import { expect } from 'vitest'
import { bytesOf, openIn } from './files.fixture'

const MUTANTS = Number(process.env.SUBSPAN_MUTANTS ?? 120)
const SEED = Number(process.env.SUBSPAN_SEED ?? 1)

const INSERTS = ['99999999999', '-1', '0.5', 'nan', '1e400', '\n', ' ', '"', '(', '<', '0']

export function mutate(content, random) {
  const bytes = Buffer.from(content)
  const below = (count) => Math.floor(random.uniform() * count)
  const at = below(bytes.length)
  const splice = (removed, added) =>
    bytesOf(bytes.subarray(0, at), added, bytes.subarray(at + removed))
  const changes = [
    () => bytes.subarray(0, at),
    () => splice(1, [below(256)]),
    () => splice(4, [255, 255, 255, below(2) ? 255 : 127]),
    () => splice(4, [0, 0, 0, 0]),
    () => splice(1 + below(16), ''),
    () => splice(below(2), INSERTS[below(INSERTS.length)]),
  ]
  return changes[below(changes.length)]()
}

async function readEverything(files, path) {
  const file = await openIn(files, path)
  for (const entry of file.entries) {
    if (entry.kind === 'array')
      expect(entryArray(entry).data.length).toBe(entry.shape.reduce((a, b) => a * b, 1))
    else if (isNumericEntry(entry) || entry.kind === 'mesh') entry.read()
  }
  file.grid?.()
  file.cellVolumes?.()
}

/** How many of the mutants are refused. Any error but an input error fails the test. */
export async function countRefusals(attempt) {
  const random = seededRandom(SEED)
  let refused = 0
  for (let k = 0; k < MUTANTS; k++) {
    try {
      await attempt(random, k)
    } catch (error) {
      if (!InputError.is(error)) throw error
      refused++
    }
  }
  return refused
}

/** Reads sound `files` from `path`, then damages each in turn: only input errors may follow. */
export async function expectSafeWhenDamaged(files, path = 'file' in files ? 'file' : 'case') {
  const names = Object.keys(files)
  await readEverything(files, path)
  const refused = await countRefusals((random, k) => {
    const name = names[k % names.length]
    return readEverything({ ...files, [name]: mutate(files[name], random) }, path)
  })
  expect(refused).toBeGreaterThan(0)
}
