import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { array, csv, expectNear, folderOf, range, wave, XS } from './files.fixture'

test('pod stacks fields, scales them if asked, and marks what is missing', () => {
  // Orthogonal snapshots: the singular values are the lengths of the fields.
  const table = (p, c) => csv('x,p,c', [0, p, c], [1, 'NaN', 0])
  const box = folderOf({ '1.csv': table(3e5, 0), '2.csv': table(0, 4) })
  const pod = ['pod', '*.csv', '--field', 'p', '--field', 'c', '--out', 'o', '--no-report']
  const { stdout, stderr } = box.run([...pod, '--json'])
  expect(JSON.parse(stdout)).toMatchObject({ fields: ['p', 'c'], singularValues: [3e5, 4] })
  expect(stderr).toMatch(/hardly follow c\. Give --scale equal/)
  expect([...box.readNpy('o/modes.npy').data].map(Math.abs)).toEqual([
    1,
    Number.NaN,
    0,
    0,
    0,
    Number.NaN,
    1,
    0,
  ])
  expectNear(box.json([...pod, '--scale', 'equal']).singularValues, [Math.SQRT2, Math.SQRT2])
})

test('predict gives the fields and times asked for, and fit reads back what it writes', () => {
  const times = range(20, (k) => k / 10)
  const rows = (a) => times.flatMap((t) => XS.map((x, i) => [t, x, a * wave(t)[i], a + t]))
  const files = [1, 2, 4].map((a) => [`a${a}.csv`, csv('time,x,u,T', ...rows(a))])
  const box = folderOf({
    ...Object.fromEntries(files),
    'p.txt': csv('a [m]', 1, 2, 4),
    'q.txt': csv('run,A', [0, 2], [1, 3], [2, 5]),
  })
  const out = (name) => ['--out', name, '--no-report']
  box.json(['fit', 'a*.csv', '--params', 'p.txt', ...out('m')])
  box.json([
    'predict',
    'm/model.rom',
    '--param',
    'a=3',
    '--field',
    'T',
    '--time',
    '1.25',
    '--time',
    '0.5',
    ...out('p'),
  ])
  expectNear(
    box.readNpy('p/states.npy').data,
    [3.5, 4.25].map((T) => XS.map(() => T)),
  )
  expect(readFileSync(box.path('p/outputs.csv'), 'utf8')).toBe('time\n0.5\n1.25\n')
  expect(box.run(['predict', 'm/model.rom', '--end', '9', ...out('p')])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot forecast/),
  })

  box.json([
    'predict',
    'm/model.rom',
    '--params',
    'q.txt',
    '--field',
    'u',
    '--end',
    '1',
    ...out('p'),
  ])
  expect(box.readNpy('p/states.npy').shape).toEqual([3, 11, XS.length])
  box.json(['fit', 'p/states.npy', '--params', 'q.txt', ...out('n')])
  box.json(['predict', 'n/model.rom', '--param', 'A=4', '--at', '0.7', ...out('p')])
  expectNear(
    box.readNpy('p/states.npy').data,
    wave(0.7).map((value) => 4 * value),
  )
})

test('pod takes the ends of many runs as they come', () => {
  const box = folderOf({
    'a.npy': array(range(4, (k) => [k, 1, 0, 0, 0])),
    'b.npy': array(range(4, (k) => [0, 0, k, 1, 0])),
  })
  expect(
    box.json(['pod', '?.npy', '--from', '1', '--every', '2', '--out', 'o', '--no-report'])
      .snapshots,
  ).toBe(4)
})
