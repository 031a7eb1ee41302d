import { InputError } from '@subspan/core'
import { describe, expect, it } from 'vitest'
import { openIn } from '../files.fixture'
import { CELL } from '../grid/cell-types'
import { countRefusals, mutate } from '../mutations.fixture'
import { retained } from './retained'

async function fieldsOf(content, named = false, path = 'file') {
  return (await openIn({ [path]: content }, path)).entries[0].asFields(named)
}
const valuesOf = ({ entries }) => Object.fromEntries(entries.map((e) => [e.name, [...e.read()]]))
const pointsOf = (file, choice) => [...file.grid(choice).points.data]

describe('one state in a file', () => {
  it.each([
    ['Fluent', 'cellnumber, x-coordinate, y-coordinate, p\n1, 0, 5, 7\n2, 1, 6, 8\n'],
    [
      'Fluent, spaced',
      'nodenumber x-coordinate y-coordinate p x-coordinate\n1 0 5 7 0\n2 1 6 8 1\n',
    ],
    ['STAR-CCM+', '"p (Pa)","Centroid[X] (m)","Centroid[Y] (m)"\n7,0,5\n8,1,6\n'],
    [
      'CFX',
      '\n[Name]\nPlane 1\n\n[Data]\nNode Number, X [ m ], Y [ m ], p [ Pa ]\n0, 0, 5, 7\n1, 1, 6, 8\n\n[Lines]\n0, 1\n',
    ],
    ['COMSOL', '% Model: a.mph\n% r   z   p (N/(m*s))\n0 5 7\n1 6 8\n'],
    ['ParaView', '"vtkOriginalPointIds","p","Points_0","Points_1"\n4,7,0,5\n9,8,1,6\n'],
    ['OpenFOAM', '# p  POINT_DATA 2\n#  x  y  z  p\n0 5 0 7\n1 6 0 8\n'],
    ['a map', 'lat,lon,p\n5,0,7\n6,1,8\n'],
    ['a laboratory', 'i\tj\tx/mm\ty/mm\tp/Pa\n1\t1\t0\t5\t7\n2\t1\t1\t6\t8\n'],
    ['pandas', 'Unnamed: 0,CoordinateX,CoordinateY,p\n0,0,5,7\n1,1,6,8\n'],
    ['units after spaces', 'x [m] y [m] p [kg m^-1 s^-2]\n0 5 7\n1 6 8\n'],
  ])('from %s', async (_, content) => {
    const file = await fieldsOf(content)
    expect(valuesOf(file)).toEqual({ p: [7, 8] })
    expect(pointsOf(file)).toEqual([0, 5, 0, 1, 6, 0])
    expect(file.entries[0].note).toMatch(/as coordinates/)
  })

  it.each([
    ['U:0,U:1,U:2', 'U'],
    ['U_x,U_y,U_z', 'U'],
    ['Velocity[i] (m/s),Velocity[j] (m/s),Velocity[k] (m/s)', 'Velocity'],
    ['x-velocity,y-velocity,z-velocity', 'velocity'],
    ['Velocity u [ m s^-1 ],Velocity v [ m s^-1 ],Velocity w [ m s^-1 ]', 'Velocity'],
    ['u,v,w', 'velocity'],
  ])('makes a vector of %s', async (headings, name) => {
    const file = await fieldsOf(`x,${headings}\n0,1,2,3\n1,4,5,6\n`)
    expect(valuesOf(file)).toEqual({ [name]: [1, 2, 3, 4, 5, 6] })
    expect(file.entries[0].field.components).toBe(3)
  })

  it("keeps a tensor's order, and offers single columns only by name", async () => {
    const content = 'x,R_xx,R_xy,R_xz,R_yy,R_yz,R_zz\n9,1,2,3,4,5,6\n'
    const { entries } = await fieldsOf(content)
    expect(entries.map(({ field }) => field.componentNames.join())).toEqual(['xx,xy,xz,yy,yz,zz'])
    expect(valuesOf(await fieldsOf(content, true))).toMatchObject({ R_yy: [4], x: [9] })
  })

  it('takes neither T for a time nor k for an index', async () => {
    expect(valuesOf(await fieldsOf('x,T,k\n0,300,1\n1,301,2\n'))).toEqual({
      T: [300, 301],
      k: [1, 2],
    })
  })

  it('joins the points of a tensor grid, in either order, and no others', async () => {
    const typesOf = async (...points) => [
      ...(await fieldsOf(`x,y,p\n${points.join(',1\n')},1\n`)).grid().types,
    ]
    expect(await typesOf('0,0', '1,0', '0,2', '1,2')).toEqual([CELL.quadrilateral])
    expect(await typesOf('0,2', '0,0', '1,2', '1,0')).toEqual([CELL.quadrilateral])
    expect(await typesOf('0,0', '1,0', '1,2', '0,2')).toEqual(Array(4).fill(CELL.vertex))
  })

  it.each([
    ['empty cells', 'x,y,u,v\n0,0,,\n1,0,3,4\n'],
    ['empty cells between tabs', 'x\ty\tu\tv\tvalid\n0\t0\t\t\t1\n1\t0\t3\t4\t1\n'],
    ['OpenPIV', '# x\ty\tu\tv\tflags\tmask\n0\t0\t1\t2\t0\t1\n1\t0\t3\t4\t0\t0\n'],
    ['PIVlab', 'PIVlab\nx [m],y [m],u [m/s],v [m/s],Vector type [-]\n0,0,1,2,0\n1,0,3,4,2\n'],
    ['a mask of the valid', 'x,y,u,v,mask\n0,0,0,0,0\n1,0,3,4,1\n'],
    ['DaVis', '#DaVis 8.1 2D-vector 8 2 1 "" "mm"\n0,0\t0,0\tnan\tnan\n1,0\t0,0\t3,0\t4,0\n'],
  ])('finds the missing vectors of %s', async (_, content) => {
    expect(valuesOf(await fieldsOf(content))).toEqual({ velocity: [Number.NaN, Number.NaN, 3, 4] })
  })

  it.each([
    '1,2\n3,4\n',
    'x0,x1,x2\n1,2,3\n4,5,6\n',
    't0,t1\n1,2\n3,4\n',
    'x,y,z\n1,2,3\n',
    'a,b\n1,2\n',
  ])('leaves %j a bare matrix', async (content) => expect(await fieldsOf(content)).toBeUndefined())
})

describe('several states in a file', () => {
  it.each([
    ['COMSOL', '% x,p (Pa) @ t=0.5,p (Pa) @ t=2\n0,1,3\n1,2,4\n'],
    ['COMSOL, spaced', '% x p (Pa) @ t=0.5, Re=9 p (Pa) @ t=2, Re=9\n0 1 3\n1 2 4\n'],
    ['times as headings', 'x,0.5,2\n0,1,3\n1,2,4\n'],
    ['a row for each time', 'time,a,b\n0.5,1,2\n2,3,4\n'],
    ['x and y as the state', 't,x,y\n0.5,1,2\n2,3,4\n'],
    ['blocks', 'TimeStep,Time,p,Points:0\n0,0.5,1,0\n0,0.5,2,1\n1,2,3,0\n1,2,4,1\n'],
    ['blocks in another order', 't,x,p\n0.5,0,1\n0.5,1,2\n2,1,4\n2,0,3\n'],
    ['a block for each point', 'x,t,p\n0,0.5,1\n0,2,3\n1,0.5,2\n1,2,4\n'],
  ])('from %s', async (_, content) => {
    const { entries } = await fieldsOf(content)
    expect(entries.map((e) => [e.field.times, [...e.read()]])).toEqual([
      [
        [0.5, 2],
        [1, 2, 3, 4],
      ],
    ])
  })

  it.each([
    ['time,a,b\n1,1,2\n2,9,9\n2,3,4\n3,5,6\n'],
    ['time,x,p\n1,0,1\n1,1,2\n2,0,9\n2,1,9\n2,0,3\n2,1,4\n3,0,5\n3,1,6\n'],
  ])('lets the later state win in %j', async (content) => {
    const [entry] = (await fieldsOf(content)).entries
    expect([...entry.read()]).toEqual([1, 2, 3, 4, 5, 6])
    expect(entry.note).toMatch(/restart/)
  })

  it.each([
    '% x,p (Pa) @ Re=200,p (Pa) @ Re=100\n0,1,3\n1,2,4\n',
    'x,Re200,Re100\n0,1,3\n1,2,4\n',
    'Unnamed: 0,0,1\n0,1,3\n1,2,4\n',
  ])('numbers the snapshots of %j in their order', async (content) => {
    const [entry] = (await fieldsOf(content)).entries
    expect([entry.field.times, [...entry.read()]]).toEqual([
      [0, 1],
      [1, 2, 3, 4],
    ])
  })

  it('says so when the points of one state repeat', async () => {
    const { entries } = await fieldsOf('Re,x,p\n9,0,1\n9,1,2\n8,0,3\n8,1,4\n')
    expect(entries[0].note).toMatch(/repeat every 2 rows/)
  })

  it('follows points that move', async () => {
    const file = await fieldsOf('t,id,x,p\n0,1,0,1\n0,2,1,2\n5,2,3,4\n5,1,2,3\n')
    expect(valuesOf(file)).toEqual({ p: [1, 2, 3, 4] })
    expect(pointsOf(file, { time: 5 })).toEqual([2, 0, 0, 3, 0, 0])
    expect(file.gridKey({ time: 5 })).not.toBe(file.gridKey())
  })

  it('puts probes where they are, and offers each by name', async () => {
    const content = '# Probe 0 (1 2 3)\n# Probe 1 (4 5 6)\n# Time\n1 (1 2 3) (-1e+300 5 6)\n'
    const file = await fieldsOf(content)
    expect(valuesOf(file)).toEqual({ state: [1, 2, 3, Number.NaN, 5, 6] })
    expect([file.entries[0].shape, pointsOf(file)]).toEqual([
      [1, 2, 3],
      [1, 2, 3, 4, 5, 6],
    ])
    expect(valuesOf(await fieldsOf(content, true))).toMatchObject({ 0: [1, 2, 3], '1_y': [5] })
  })

  it.each([
    ['t,x,p\n1,0,1\n1,1,2\n2,0,3\n2,1,4\n3,0,5\n', /Time 3 has 1 rows, and time 1 has 2/],
    ['% x,p @ t=1,T @ t=1,p @ t=2\n0,1,2,3\n', /"T" has no column for t=2/],
    ['Re,time,a\n9,0,1\n9,1,2\n8,0,3\n8,1,4\n', /starts again from 0 in row 3/],
    ['% s,p @ t=1,p @ t=2\n0,1,2\n', /but "s" is not/],
  ])('refuses %j', async (content, message) => {
    await expect(fieldsOf(content)).rejects.toThrow(message)
  })
})

it.each([
  't,id,x,u,v,mask\n0,1,0,1,2,0\n0,2,1,2,3,1\n5,2,3,4,5,0\n5,1,2,3,,0\n',
  '% Nodes,2\n% x,y,p (Pa) @ t=0.5,p (Pa) @ t=2\n0,0,1,3\n1,0,2,4\n',
  '# Probe 0 (1 2 3)\n# Probe 1 (4 5 6)\n# Time\n1 (1 2 3) (4 5 6)\n2 (1 2 3) (4 5 6)\n',
  '[Name]\nA\n[Data]\nX [ m ], p\n0, 1\n1, null\n[Name]\nB\n[Data]\nX [ m ], p\n2, 3\n',
])('gives fields or an input error for a damaged %j', async (content) => {
  const refused = await countRefusals(async (random, k) => {
    const file = await fieldsOf(mutate(content, random), k % 2 === 0)
    for (const entry of file?.entries ?? []) entry.read()
    file?.grid?.()
  })
  expect(refused).toBeGreaterThan(0)
})

it('parses a file again once others have taken its room', () => {
  let parsed = 0
  const parse = () => ({ bytes: 40e6, version: ++parsed })
  const [a, b] = [0, 1].map(() => retained(parse(), parse, ({ bytes }) => bytes))
  expect([b().version, a().version, a().version, b().version]).toEqual([2, 3, 3, 4])
  const grown = retained(1, () => 2, Number)
  retained(0, parse, () => 1e9)
  expect(grown).toThrow(InputError)
})
