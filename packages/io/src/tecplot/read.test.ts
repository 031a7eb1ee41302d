import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { open } from '../files.fixture'
import { CELL } from '../grid/cell-types'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const valuesOf = ({ entries }) =>
  Object.fromEntries(entries.filter((e) => e.field).map((e) => [e.name, [...e.read()]]))
const SQUARE = [0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 2, 0]
const HEAD = 'TITLE = "a \\"flow\\""\nVARIABLES = "X", "Y", "P"\n'
const ROWS = '0 0 5\n1 0 5\n0 2 5\n1 2 8\n'
const BLOCK = '0 1 0 1\n0 0 2 2\n5 5 5 8\n'
const POINTS = `${HEAD}ZONE T="z", I=2, J=2, F=POINT\n${ROWS}`

it.each([
  ['by points', POINTS],
  ['in UTF-16', Buffer.from(`\ufeff${POINTS}`, 'utf16le')],
  ['gzipped, with CR', gzipSync(POINTS.replaceAll('\n', '\r'))],
  ['by blocks', `${HEAD}ZONE I=2 J=2\n K=1 DATAPACKING=BLOCK DT=(SINGLE SINGLE DOUBLE)\n${BLOCK}`],
  ['by points, unsaid', `${HEAD}ZONE I=2 J=2\n${ROWS}`],
  ['by blocks, unsaid', `${HEAD}ZONE I=2 J=2\n${BLOCK}`],
  ['with repeats', 'variables=x y\nP\nzone i=2,j=2,f=block\n0,1,0,1,2*0,2*2.D0\n# c\n3*5 8'],
  ['of the old elements', `${HEAD}ZONE N=4, E=1, F=FEPOINT, ET=QUADRILATERAL\n${ROWS}1 2 4 3\n`],
  [
    'among other records',
    `# made by hand\n${HEAD}DATASETAUXDATA Re="ZONE 1"\nTEXT X=1, Y=2, T="a, b"\nZONE NODES=4, ELEMENTS=1,
    ZONETYPE=FEQuadrilateral AUXDATA N="9" DATAPACKING=BLOCK\n${BLOCK}1 2 4 3\nGEOMETRY X=0, T=LINE\n1\n2\n0 0\n1 1\n`,
  ],
])('reads a zone %s', async (_, content) => {
  const file = await open(content)
  const { points, connectivity, types } = file.grid()
  expect(valuesOf(file)).toEqual({ P: [5, 5, 5, 8] })
  expect([[...points.data], [...connectivity], [...types]]).toEqual([
    SQUARE,
    [0, 1, 3, 2],
    [CELL.quadrilateral],
  ])
})

const SHARING = `VARIABLES = "X" "Y" "P" "T [K]"
ZONE N=4 E=2 ZONETYPE=FETRIANGLE DATAPACKING=BLOCK VARLOCATION=([4]=CELLCENTERED)
STRANDID=1 SOLUTIONTIME=2\n${BLOCK}7 9\n1 2 3\n2 4 3
ZONE N=4 E=2 ZONETYPE=FETRIANGLE DATAPACKING=BLOCK VARLOCATION=([1-3]=NODAL, [4]=CELLCENTERED)
STRANDID=1 SOLUTIONTIME=0.5 VARSHARELIST=([1,2]=1) CONNECTIVITYSHAREZONE=1 PASSIVEVARLIST=[3]\n3 4\n`

it('orders zones by their times, with shared, passive and cell-centred variables', async () => {
  const file = await open(SHARING)
  expect(valuesOf(file)).toEqual({ P: [0, 0, 0, 0, 5, 5, 5, 8], T: [3, 4, 7, 9] })
  expect(file.entries[1].field).toMatchObject({ location: 'cell', times: [0.5, 2] })
  expect([...file.grid().points.data]).toEqual(SQUARE)
  expect(file.gridKey({ time: 2 })).toBe(file.gridKey())
})

it.each([
  ['"a"', '"b"', [0, 1]],
  ['"t = 0.5"', '"t = 1.5"', [0.5, 1.5]],
])('takes a repeated grid, titled %s, as times', async (first, second, times) => {
  const file = await open(
    `${HEAD}ZONE T=${first} I=2 J=2 F=POINT\n${ROWS}ZONE T=${second} I=2 J=2 F=POINT D=(1,2)\n1\n2\n3\n4\n`,
  )
  expect(valuesOf(file)).toEqual({ P: [5, 5, 5, 8, 1, 2, 3, 4] })
  expect(file.entries[0].field.times).toEqual(times)
})

it('joins blocks, and offers a zone of lower dimension as a patch', async () => {
  const more = 'ZONE I=2 J=2 F=BLOCK\n1 2 1 2 0 0 2 2 1 2 3 4\nZONE T="wall" I=2\n0 0 6\n1 0 7\n'
  expect(valuesOf(await open(POINTS + more))).toEqual({
    P: [5, 5, 5, 8, 1, 2, 3, 4],
    'z:P': [5, 5, 5, 8],
    'zone 2:P': [1, 2, 3, 4],
    'wall:P': [6, 7],
  })
})

it("reads TSI's vectors, without those that it marks as bad", async () => {
  const file = await open(
    'TITLE="D:\\a.vec" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", DATASETAUXDATA Application="PIV" ZONE I=2, J=1, F=POINT\n0, 0, 1, 2, -1\n1, 0, 3, 4, 1\n',
  )
  expect(valuesOf(file)).toEqual({ U: [Number.NaN, 3], V: [Number.NaN, 4] })
})

it('takes a list of rows for a table', async () => {
  const [entry] = (await open('VARIABLES = "Time", "CL"\n0.5 7\n1 8\n')).entries
  expect(entry.read().names).toEqual(['Time', 'CL'])
  expect(entry.asFields(false).entries[0].field.times).toEqual([0.5, 1])
})

it.each([
  [POINTS.slice(0, -2), /Expected a number|values are announced/],
  [`${POINTS}1 3 9\n`, /file:8: Zone 1 holds more numbers/],
  [POINTS.replace('8', '8x'), /file:7: Expected a number, but found "8x"/],
  [`${HEAD}ZONE N=4 E=1 F=FEPOINT ET=TRIANGLE\n${ROWS}0 1 2`, /node 0, of 1 to 4/],
  [`${HEAD}ZONE I=1000000 J=1000000 F=BLOCK\n3000000000000*0\n`, /values are announced/],
  [`${HEAD}ZONE NODES=4 FACES=4 ELEMENTS=1 ZONETYPE=FEPolyhedron\n`, /"FEPOLYHEDRON" are not read/],
])('refuses a faulty or polyhedral zone, case %#', async (content, message) => {
  await expect(open(content)).rejects.toThrow(message)
})

it.each([POINTS, SHARING])('gives a result or an input error if damaged, case %#', (file) =>
  expectSafeWhenDamaged({ file }),
)
