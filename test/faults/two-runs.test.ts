import { expect, test } from 'vitest'
import { command } from './faults.fixture'
import { mortalBox } from './mortal.fixture'

/** Holds each process in its first run until both are there, so that they compute the same ones. */
const MEET = `
  if (isFirst('here-' + process.pid) && !isFirst('first')) isFirst('second')
  while (!fs.existsSync('second')) pause()`

test('two runs on one cache and one folder both finish, and one of them is left whole', async () => {
  const box = mortalBox(MEET, {
    roms: { a: { projection: 'galerkin' }, b: { projection: 'galerkin' } },
  })
  // So little memory has the workers write the states into the cache.
  const variants = ['first', 'second'].map((name) =>
    command('train', '--set', `name=${name}`, '--memory', '0.01KB'),
  )
  const ends = await Promise.all(variants.map((args) => box.start(args).ended))
  for (const { status, stderr } of ends) expect(status, stderr).toBe(0)
  const left = box.contents()
  expect(box.temporaries()).toEqual([])
  // The case's six runs, and two for the evidence.
  expect(Object.keys(box.contents('.subspan-cache'))).toHaveLength(8)

  const clean = variants.map((args, i) => {
    const { stderr } = box.run([...args, ...(i === 0 ? ['--no-cache'] : [])])
    expect(stderr.includes('3 of 3 full-model runs come from the cache')).toBe(i === 1)
    return box.contents()
  })
  expect(clean[0]['a.rom']).not.toBe(clean[1]['a.rom'])
  expect(clean).toContainEqual(left)
})
