import { expect, it } from 'vitest'
import { bytesOf, read, said } from '../files.fixture'

const CLEAN = 'é,b\n1.5,-0.25\n1200,4\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

it.each([
  ['clean', CLEAN],
  ['with a byte-order mark', `\ufeff${CLEAN}`],
  ['in UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['in big-endian UTF-16 without a mark', utf16(CLEAN).swap16()],
  ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
  [
    'with CRLF, blank rows and stray spaces',
    ' é , b \r\n\r\n 1.5 ,\u00a0-0.25,\r\n,\r\n1200,4\r\n\x1a',
  ],
  ['with decimal commas', 'é;b\n1,5;\u22120,25\n1.200;4\n'],
  ['with quoted decimal commas', '"é","b"\n"1,5","-0,25"\n"1 200",4\n'],
  ['with thousands marks', 'é\tb\n1.5\t-0.25\n1,200\t4\n'],
  ['from Fortran', '  é   b\n  1.5D+00  -2.5d-1\n  0.12+004  4.\n'],
  [
    'with a title, units and comments',
    'sep=,\nRun 7 of 2024,\n# note\né,b\n[m],[s]\n1.5,-.25 # low\n% more\n1200,4',
  ],
  ['with its header in a comment', '# made by hand\n# é b\n1.5 -0.25\n1200 4\n'],
  ['from pandas, with labels', ',é,run,b\n0,1.5,low,-0.25\n1,1200,high,4\n'],
  ['with bare units', 'é,b\nm/s,deg\n1.5,-0.25\n1200,4\n'],
  ['with units, of which one is 1', 'é;b\n1/s;1\n1.5;-0.25\n1200;4\n'],
  ['with units in a comment', '# é b\n# m/s kg\n1.5 -0.25\n1200 4\n'],
  ['with a cell of two lines', 'é,b,remark\n1.5,-0.25,"one\ntwo"\n1200,4,5" pipe\n'],
  ['with an empty column under a comment', '# é,b,c\n1.5,-0.25,\n1200,4,\n'],
  ['from R', '"é" "b"\n"1" 1.5 -0.25\n"2" 1200 4\n'],
  ['with a row commented out', 'é,b\n1.5,-0.25\n#7,8\n1200,4\n'],
  ['aligned by tabs', 'é\t\tb\n1.5\t\t-0.25\n1200\t4\n'],
])('reads a table %s', async (_, content) => {
  const { names, values } = await read(content, 'table')
  expect(names).toEqual(['é', 'b'])
  expect([...values.data]).toEqual([1.5, 1200, -0.25, 4])
})

it('reads the letters that Windows-1252 adds to Latin-1', async () => {
  expect((await read(bytesOf([0x80], '\n1\n'), 'table')).names).toEqual(['€'])
})

it.each([
  ['a\tb\n1,234\t2\n', /file:2: "1,234" could be 1.234 or 1234. Give --decimal/],
  ['a,b\n1,2\n3\n4,5\n', /file:3: There is no value, in column "b"/],
  ['a,b\n1.2x,2\n3,4\n', /file:2: "1.2x" is not a number/],
  ['about 1.5,2\n3.5,4\n5.5,6\n', /file:1: "about 1.5" is not a number/],
  ['a,b\n#DIV/0!,2\n3,4\n', /NaN at \[0, 0\]/],
  ['a;b\n1,5;2.5\n', /one decimal mark/],
  ['a,b\n1,2\n2x,3\n3,4\n', /file:3: "2x" is not a number, in column "a"/],
  ['a,b\n1.2x,2\n', /file:2: "1.2x" is not a number/],
  ['a,b\n1,\n3,4\n', /file:2: There is no value, in column "b"/],
  ['x,u,v\n0,1,2\n1,3\n2,4,5\n', /file:3: There is no value, in column "v"/],
  ['x,u,v\n0,1,2\n1,3,', /file:3: There is no value, in column "v"/],
  ['x,u\n0,1\n,3\n2,4\n', /file:3: There is no value, in column "x"/],
  ['a,b\n', /no rows of numbers/],
])('refuses %j', async (content, message) => {
  await expect(read(content, 'table')).rejects.toThrow(message)
})

it('lets an option or a header settle what a comma is', async () => {
  const values = async (content, decimal) => [
    ...(await read(content, 'array', { formats: { table: { decimal } } })).data,
  ]
  expect(await values('1,234\t2\n', 'comma')).toEqual([1.234, 2])
  expect(await values('1,234\t2\n', 'point')).toEqual([1234, 2])
  expect(await values('speed\n1,5\n2,5\n')).toEqual([1.5, 2.5])
  expect(await values('1,5\n2,5\n', 'comma')).toEqual([1.5, 2.5])
  expect(await values('1,5\n2,5\n')).toEqual([1, 2, 5, 5])
  expect(said[0]).toMatch(/--decimal comma/)
})

it.each([
  ['1a', '2b'],
  ['10ms_5deg', '20ms_0deg'],
  ['#1', '#2'],
  ['#1', 'base'],
  ['7', '7b'],
  ['7b', '7'],
  ['base', ''],
])('keeps the names %j and %j as labels', async (first, second) => {
  const table = await read(`name,speed\n${first},1.5\n${second},3\n`, 'table')
  expect(table.labels).toEqual([{ name: 'name', cells: [first, second] }])
  expect([table.names, [...table.values.data]]).toEqual([['speed'], [1.5, 3]])
  expect(said).toEqual([])
})

const ROUGH = [1, 2, 3, 4, 5].map((i) => [1, 2, 3].map((j) => Math.sin(7 * i * j)))
const rowsOf = (rows, lead = () => '') => rows.map((row, i) => `${lead(i)}${row}\n`).join('')

it.each([
  ['0,1,2', undefined, ['0', '1', '2']],
  ['0.1,0.2,0.30000000000000004', undefined, ['0.1', '0.2', '0.30000000000000004']],
  [',0.5,1,4', (i) => `${i},`, ['0.5', '1', '4']],
  ['x [m],0.5,1,4', (i) => `${i},`, ['x [m]', '0.5', '1', '4']],
])('takes %s as a header, and says so', async (header, lead, names) => {
  const table = await read(`${header}\n${rowsOf(ROUGH, lead)}`, 'table')
  expect([table.names, table.values.rows]).toEqual([names, 5])
  expect(said).toEqual([expect.stringMatching(/taken as the header.*--header no/)])
})

it('keeps as data a first row that the others continue', async () => {
  const rows = [0, 1, 2, 3, 4].map((i) => [1, 2, 3].map((j) => j * Math.exp(-i / 9)))
  expect((await read(rowsOf(rows), 'matrix')).rows).toBe(5)
  expect(said).toEqual([])
})

it('keeps the boundary values beside a thin layer, with a warning', async () => {
  const rows = [0, 1, 2, 3, 4].map((i) => [1, 2, 3].map((j) => j * Math.exp(-2 * i)))
  expect((await read(rowsOf(rows), 'matrix')).rows).toBe(5)
  expect(said).toEqual([expect.stringMatching(/read as data/)])
})

it('finds a header of times above a body in a fixed format', async () => {
  const rows = ROUGH.map((row) => row.map((value) => value.toFixed(2)))
  expect((await read(`0.1,0.2,0.3\n${rowsOf(rows)}`, 'table')).names).toHaveLength(3)
})

it('warns of a first row that may be a header, until an option settles it', async () => {
  const height = async (header) =>
    (await read('0,1,2\n5,3,8\n1,9,2\n', 'matrix', { formats: { table: { header } } })).rows
  expect(await height()).toBe(3)
  expect(said).toEqual([expect.stringMatching(/Line 1.*--header yes/)])
  expect([await height(true), said]).toEqual([2, []])
  expect([await height(false), said]).toEqual([3, []])
})

it.each([
  [
    '# Time\tforces(pressure viscous)\tmoment(pressure viscous)\n1\t((1 2 3) (4 5 6)) ((7 8 9) (1 2 3))\n',
    ['forces_pressure', 'forces_viscous', 'moment_pressure', 'moment_viscous'].flatMap((name) =>
      [...'xyz'].map((axis) => `${name}_${axis}`),
    ),
  ],
  ['# Time\tU_solver\tCd(f)\n1\tPCG\t0.5\n', ['Cd(f)']],
  ['# Probe 0 (0 0 0)\n# Probe 1 (1 0 0)\n# Time 0 1\n1 2 3\n', ['0', '1']],
  ['# Time (s)  lift [N]\n1 2\n', ['lift [N]']],
  [
    '"lift-rfile"\n"Time Step" "lift etc.."\n("Time Step" "lift" "flow-time")\n1 2 3\n',
    ['lift', 'flow-time'],
  ],
])('names the columns of %j', async (content, names) => {
  expect((await read(content, 'table')).names.slice(1)).toEqual(names)
})
