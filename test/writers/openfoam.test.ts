import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createRegistry } from '@subspan/core'
import io from '@subspan/io'
import { openFile } from '@subspan/study/node'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { expectSafeWhenDamaged } from '../../packages/io/src/mutations.fixture'
import { python, pythonHas } from '../python.fixture'
import {
  foam,
  foamInParallel,
  hasOpenFoam,
  solveDuct,
  writeDuct,
  writeFoamFile,
} from './openfoam.fixture'

const said = []
const logger = { warn: (text) => said.push(text), note: (text) => said.push(text) }
const registry = createRegistry([io], { logger })
const scratch = mkdtempSync(join(tmpdir(), 'subspan-foam-'))
const at = (...names) => join(scratch, ...names)
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

// Five layers of cells give the two ranks unequal shares, and a stepped face between them.
const cells = [5, 5, 3]

function open(...names) {
  said.length = 0
  return openFile(registry, join(...names))
}

const entry = (file, name) => file.entries.find((own) => own.name === name)
const values = (file, name) => entry(file, name).read()
const distance = (a, b) =>
  a.length === b.length ? Math.max(...a.map((value, k) => Math.abs(value - b[k]))) : Number.NaN
const relativeDistance = (a, b) => distance(a, b) / Math.max(...b.map(Math.abs))

function copy(from, name) {
  cpSync(from, at(name), { recursive: true })
  return at(name)
}

function remove(folder, ...names) {
  for (const name of names) rmSync(join(folder, name), { recursive: true })
  return folder
}

function replaceIn(path, from, to) {
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to))
}

/** Every field and patch with its grid. */
function contents(file) {
  const arrays = file.entries.filter(({ kind }) => kind === 'array')
  return arrays.map(({ name, field, read }) => {
    const choice = { part: field.part, time: field.times.at(-1) }
    return { name, field, values: read(), grid: file.grid(choice), sizes: file.cellVolumes(choice) }
  })
}

/** The signed volume of each cell, by VTK's cell-size filter; NaN for a polyhedron. */
function volumesByVtk({ points, connectivity, offsets, types }) {
  const grid = [points.data, connectivity, offsets, types].map((array) => [...array])
  writeFileSync(at('grid.json'), JSON.stringify(grid))
  const script = `
import json
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
xyz, corners, ends, types = json.load(open('grid.json'))
points, grid, sizes = vtkPoints(), vtkUnstructuredGrid(), vtkCellSizeFilter()
points.SetDataTypeToDouble()
for k in range(0, len(xyz), 3): points.InsertNextPoint(xyz[k:k + 3])
grid.SetPoints(points)
for start, end, kind in zip([0] + ends, ends, types):
    if kind != 42: grid.InsertNextCell(kind, end - start, corners[start:end])
sizes.SetInputData(grid)
sizes.Update()
volumes = sizes.GetOutput().GetCellData().GetArray('Volume')
print(json.dumps([volumes.GetValue(k) for k in range(grid.GetNumberOfCells())]))`
  const volumes = python(scratch, script)
  return Float64Array.from(types, (type) => (type === 42 ? Number.NaN : volumes.shift()))
}

/** `others`, with the volume that each polyhedron's faces enclose, as fans about their centres. */
function volumesOfPolyhedra({ points, faces, faceOffsets }, others) {
  const pointAt = (point) => [...points.data.subarray(3 * point, 3 * point + 3)]
  const triple = (a, b, c) =>
    a.reduce(
      (sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
      0,
    )
  let next = 0
  return others.map((other, cell) => {
    if (faceOffsets[cell] < 0) return other
    let volume = 0
    for (next++; next < faceOffsets[cell]; next += faces[next] + 1) {
      const ring = [...faces.subarray(next + 1, next + 1 + faces[next])].map(pointAt)
      const centre = [0, 1, 2].map((i) => ring.reduce((sum, p) => sum + p[i], 0) / ring.length)
      for (const [k, p] of ring.entries())
        volume += triple(centre, p, ring[(k + 1) % ring.length]) / 6
    }
    return volume
  })
}

async function volumesByFoam(folder, time) {
  foam(folder, 'postProcess', '-func', 'writeCellVolumes', '-time', time)
  return values(await open(folder, time, 'V'), 'V')
}

const SNAPPY = `
castellatedMesh true; snap true; addLayers false; mergeTolerance 1e-6;
geometry { ball { type searchableSphere; centre (0.7 0.45 0.4); radius 0.22; } }
castellatedMeshControls { maxLocalCells 9999; maxGlobalCells 9999; minRefinementCells 0;
  nCellsBetweenLevels 1; features (); refinementSurfaces { ball { level (1 1); } }
  resolveFeatureAngle 30; refinementRegions {} locationInMesh (0.03 0.03 0.03);
  allowFreeStandingZoneFaces true; }
snapControls { nSmoothPatch 2; tolerance 2; nSolveIter 10; nRelaxIter 3; }
addLayersControls { relativeSizes true; layers {} expansionRatio 1; finalLayerThickness 0.3; minThickness 0.1; }
meshQualityControls { #includeEtc "caseDicts/meshQualityDict"
  nSmoothScale 4; errorReduction 0.75; }`

describe.skipIf(!hasOpenFoam)('OpenFOAM', () => {
  let serial
  let decomposed
  beforeAll(async () => {
    serial = await open(solveDuct(at('serial'), { cells }))
    decomposed = solveDuct(at('decomposed'), { cells, handler: 'uncollated' })
  })

  it.each([
    ['uncollated', 'ascii', true],
    ['uncollated', 'binary', false],
    ['collated', 'ascii', false],
    ['collated', 'ascii', true],
    ['collated', 'binary', false],
    ['masterUncollated', 'ascii', false],
    ['masterUncollated', 'binary', false],
  ])('%s, %s, gzipped %s: equals reconstructPar', async (handler, format, compressed) => {
    const options = { cells, handler, format, compressed }
    const folder = solveDuct(at(`${handler}-${format}-${compressed}`), options)
    const file = await open(folder)
    expect([said, file.solver]).toEqual([[], { hasRun: true, steady: false }])
    const ours = contents(file)
    expect(ours.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['U', 'lid:p', 'inlet:phi']),
    )
    for (const { name, values: own } of ours)
      expect(distance(own, values(serial, name)), name).toBeLessThan(1e-9)

    foam(folder, 'reconstructPar', '-fileHandler', handler)
    remove(folder, ...(handler === 'collated' ? ['processors2'] : ['processor0', 'processor1']))
    expect(ours).toEqual(contents(await open(folder)))
  })

  it('goes on from processorN into collated folders, one for each writing rank', async () => {
    const folder = remove(copy(decomposed, 'mixed'), 'processor0/0.3', 'processor1/0.3')
    foamInParallel(folder, 'icoFoam', '-fileHandler', 'collated', '-ioRanks', '(0 1)')
    expect(distance(values(await open(folder), 'U'), values(serial, 'U'))).toBeLessThan(1e-9)
    const last = values(await open(folder, 'processors2_1-1/0.3/p'), 'p')
    expect(distance(last, values(serial, 'p').subarray(-75))).toBeLessThan(1e-9)
  })

  it('reads all of a case that is partly reconstructed, and names it', async () => {
    const folder = copy(decomposed, 'partly')
    foam(folder, 'reconstructPar', '-time', '0.1,0.2')
    const file = await open(remove(folder, 'processor0/0.1', 'processor1/0.1'))
    expect(said).toEqual([expect.stringMatching(/partly: It is partly reconstructed.* 0\.3 /)])
    expect(values(file, 'U')).toEqual(values(await open(decomposed), 'U'))
  })

  it('does not mix the times of two runs', async () => {
    const folder = copy(decomposed, 'rerun')
    foam(writeDuct(folder, { cells, viscosity: 0.1, endTime: 0.2 }), 'icoFoam')
    const shorter = await open(folder)
    expect(() => values(shorter, 'U')).toThrow(/"U" at time 0.2 differs between processor0 and the/)
    foam(writeDuct(folder, { cells, viscosity: 0.1 }), 'icoFoam')
    const own = values(await open(folder), 'U')
    expect(said).toEqual([expect.stringMatching(/rerun: .*differs.*The case's own is read/)])
    expect(own).toEqual(values(await open(remove(folder, 'processor0', 'processor1')), 'U'))
  })

  it('names a missing rank, a folder left over, and what a killed job left', async () => {
    await expect(open(remove(copy(decomposed, 'last'), 'processor1'))).rejects.toThrow(/rank 1 is/)
    await expect(open(remove(copy(decomposed, 'first'), 'processor0'))).rejects.toThrow(/rank 0 is/)
    const whole = values(await open(decomposed), 'p')

    const folder = copy(decomposed, 'killed')
    cpSync(join(folder, 'processor1'), join(folder, 'processor2'), { recursive: true })
    expect(values(await open(folder), 'p')).toEqual(whole)
    expect(said).toEqual([expect.stringMatching(/after processor1 are left from another/)])

    const killed = await open(remove(folder, 'processor2', 'processor1/0.3'))
    expect(said).toEqual([
      expect.stringMatching(/killed: Only some ranks have written 0.3\/U/),
      expect.stringMatching(/killed: The run stopped early: its last time is 0.2, .* 0.3/),
    ])
    expect(values(killed, 'p')).toEqual(whole.subarray(0, -75))
    truncateSync(join(folder, 'processor1/0.2/p'), 900)
    const cut = await open(folder)
    expect(() => values(cut, 'p')).toThrow(/processor1\/0.2\/p.*cut short/)
  })

  it('puts back a cyclic patch that the ranks share, and gives it no values of cells', async () => {
    const folder = writeDuct(at('cyclic'), { cells, endTime: 0.1, format: 'binary' })
    const edit = (name, from, to) => replaceIn(join(folder, name), from, to)
    edit('system/blockMeshDict', 'inlet { type patch', 'inlet { type cyclic; neighbourPatch outlet')
    edit(
      'system/blockMeshDict',
      'outlet { type patch',
      'outlet { type cyclic; neighbourPatch inlet',
    )
    edit('system/fvSolution', 'PISO {', 'PISO { pRefCell 0; pRefValue 0;')
    edit('system/decomposeParDict', '1 2 1', '2 1 1')
    for (const name of ['0/U', '0/p']) {
      edit(name, /\n *(inlet|outlet) .*/g, '')
      edit(name, 'boundaryField {', 'boundaryField { #includeEtc "caseDicts/setConstraintTypes"')
    }
    foam(folder, 'blockMesh')
    foam(folder, 'decomposePar')
    foamInParallel(folder, 'icoFoam')
    const file = await open(folder)
    const read = (own) => [own.grid(), own.grid({ part: 'outlet' }), values(own, 'outlet:phi')]
    const ours = read(file)
    expect(() => values(file, 'outlet:p')).toThrow(/no values on the patch .*Cyclic/)
    foam(folder, 'reconstructPar')
    expect(ours).toEqual(read(await open(remove(folder, 'processor0', 'processor1'))))
  })

  it('follows a mesh that moves, in serial and on two ranks', async () => {
    const folder = writeDuct(at('moving'), { cells, endTime: 0.2, format: 'binary' })
    const motion = `dynamicFvMesh dynamicMotionSolverFvMesh; motionSolverLibs ("libfvMotionSolvers.so");
      motionSolver velocityLaplacian; diffusivity uniform;`
    const speeds = `dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0); boundaryField {
      "(lid|walls)" { type slip; } processor { type processor; }
      inlet { type fixedValue; value uniform (1 0 0); } outlet { type fixedValue; value $internalField; } }`
    writeFoamFile(folder, 'constant/dynamicMeshDict', motion)
    writeFoamFile(folder, '0/pointMotionU', speeds, 'pointVectorField')
    replaceIn(join(folder, 'system/fvSolution'), '"p.*"', '"(p|cellMotion).*"')
    foam(folder, 'blockMesh')
    foam(folder, 'decomposePar')
    foamInParallel(folder, 'moveDynamicMesh')
    const file = await open(folder)
    const [grid, speed] = [file.grid({ time: 0.2 }), values(file, 'pointMotionU')]
    const total = (time) => file.cellVolumes({ time }).reduce((a, b) => a + b)
    expect([0, 0.1, 0.2].map(total)).toEqual([1.2, 1.12, 1.04].map((V) => expect.closeTo(V, 10)))
    expect(new Set([0, 0.1, 0.2].map((time) => file.gridKey({ time }))).size).toBe(3)

    foam(folder, 'reconstructPar')
    const whole = await open(remove(folder, 'processor0', 'processor1'))
    expect([whole.grid({ time: 0.2 }), values(whole, 'pointMotionU')]).toEqual([grid, speed])
    expect((await open(folder, '0.2/pointMotionU')).grid()).toEqual(grid)
    const volumes = await volumesByFoam(folder, '0.2')
    expect(relativeDistance(whole.cellVolumes({ time: 0.2 }), volumes)).toBeLessThan(1e-13)
  })

  it('takes the mesh that renumberMesh writes into a time folder', async () => {
    const folder = copy(at('serial'), 'renumbered')
    foam(folder, 'renumberMesh', '-latestTime')
    const file = await open(folder)
    const { field, note } = entry(file, 'p')
    expect([field.times.at(-1), note]).toEqual([0.325, expect.stringContaining('--from 0.325')])
    const [before, after] = [0.3, 0.325].map((time) => file.cellVolumes({ time }))
    expect(relativeDistance(after, before)).toBeGreaterThan(0.1)
    expect(relativeDistance(after, await volumesByFoam(folder, '0.325'))).toBeLessThan(1e-10)
  })

  it('joins the ranks of snappyHexMesh, which has no addressing', async () => {
    const folder = writeDuct(at('snappy'), { cells: [7, 5, 4], endTime: 0.1, format: 'binary' })
    writeFoamFile(folder, 'system/snappyHexMeshDict', SNAPPY)
    foam(folder, 'blockMesh')
    foam(folder, 'decomposePar', '-copyZero')
    foamInParallel(folder, 'snappyHexMesh', '-overwrite')
    foamInParallel(folder, 'icoFoam')
    foamInParallel(folder, 'postProcess', '-func', 'writeCellVolumes')
    const file = await open(folder)
    const volumes = file.cellVolumes()
    expect(new Set(file.grid().types)).toEqual(new Set([12, 42]))
    expect(entry(file, 'U').shape).toEqual([2, volumes.length, 3])
    expect(relativeDistance(volumes, values(file, 'V').subarray(-volumes.length))).toBeLessThan(
      1e-13,
    )
    expect(relativeDistance(volumesOfPolyhedra(file.grid(), volumes), volumes)).toBeLessThan(1e-2)
    const area = file.cellVolumes({ part: 'lid' }).reduce((a, b) => a + b)
    expect(area).toBeCloseTo(1.2, 12)
    const { points } = file.grid({ part: 'lid' })
    expect(points.data.filter((y, k) => k % 3 === 1 && Math.abs(y - 1) > 1e-12)).toHaveLength(0)
  })

  it.skipIf(!pythonHas('vtkmodules'))('orients each standard cell as VTK does', async () => {
    const folder = writeDuct(at('shapes'), { format: 'binary' })
    // A cube with a pyramid on top, a wedge at its side and a tetrahedron on the pyramid.
    const nodes = '0 0 0,1 0 0,1 1 0,0 1 0,0 0 1,1 0 1,1 1 1,0 1 1,.5 .5 2,3 0 0,3 1 0,.5 -1 2'
    const elements = ['5 1 2 3 4 5 6 7 8', '7 5 6 7 8 9', '6 2 6 10 3 7 11', '4 5 6 9 12']
    const lines = (rows) => [rows.length, ...rows.map((row, k) => `${k + 1} ${row}`)].join('\n')
    const tagged = elements.map((element) => element.replace(' ', ' 2 1 1 '))
    writeFileSync(
      join(folder, 'shapes.msh'),
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${lines(nodes.split(','))}\n$EndNodes\n$Elements\n${lines(tagged)}\n$EndElements\n`,
    )
    foam(folder, 'gmshToFoam', 'shapes.msh')
    const file = await open(folder)
    expect([...file.grid().types]).toEqual([12, 14, 13, 10])
    expect(file.grid().faces).toBeUndefined()
    const exact = Float64Array.of(1, 1 / 3, 1, 1 / 4)
    expect(distance(file.cellVolumes(), exact)).toBeLessThan(1e-14)
    expect(distance(volumesByVtk(file.grid()), exact)).toBeLessThan(1e-14)
  })

  it('reads each region of a case as a part', async () => {
    const folder = copy(at('serial'), 'regions')
    const box = 'source boxToCell; box (0 0 0) (0.6 1 1);'
    const zone = 'type cellZoneSet; action new; source setToCellZone; set front;'
    const actions = `actions ({ name front; type cellSet; action new; ${box} } { name front; ${zone} });`
    writeFoamFile(folder, 'system/topoSetDict', actions)
    foam(folder, 'topoSet', '-constant')
    foam(folder, 'splitMeshRegions', '-cellZones', '-overwrite')
    const file = await open(remove(folder, '0.1', '0.2', '0.3/U', '0.3/p', '0.3/phi'))
    expect(entry(file, 'p')).toMatchObject({
      kind: 'other',
      type: expect.stringContaining('name a region'),
    })
    expect(entry(file, 'front:lid:p').field).toMatchObject({ part: 'front:lid', times: [0.3] })
    const integral = (volumes, p) => volumes.reduce((sum, volume, k) => sum + volume * p[k], 0)
    const parts = file.entries.filter(({ name }) => /^\w+:p$/.test(name))
    const integrals = parts.map(({ field, read }) => integral(file.cellVolumes(field), read()))
    expect(parts).toHaveLength(2)
    expect(integrals[0] + integrals[1]).toBeCloseTo(
      integral(serial.cellVolumes(), values(serial, 'p').subarray(-75)),
      10,
    )
    expect((await open(folder, '0.3/front/p')).grid()).toEqual(file.grid({ part: 'front' }))

    const whole = [values(file, 'front:p'), file.grid({ part: 'front' }).connectivity]
    const parallel = ['-region', 'front', '-fileHandler', 'collated', '-latestTime']
    for (const name of ['decomposeParDict', 'fvSchemes', 'fvSolution'])
      cpSync(join(folder, 'system', name), join(folder, 'system/front', name))
    foam(folder, 'decomposePar', ...parallel)
    const split = await open(remove(folder, '0.3/front/p', '0.3/front/U', '0.3/front/phi'))
    expect([values(split, 'front:p'), split.grid({ part: 'front' }).connectivity]).toEqual(whole)
  })

  it('gives a result or an input error for damaged ranks', async () => {
    const collated = solveDuct(at('damaged'), {
      handler: 'collated',
      format: 'binary',
      endTime: 0.1,
    })
    for (const folder of [decomposed, collated]) {
      const paths = readdirSync(folder, { recursive: true })
      const files = paths
        .filter((path) => /^processor.*(0\.1\/p|polyMesh\/\w+)$/.test(path))
        .map((path) => [`case/${path}`, readFileSync(join(folder, path))])
      await expectSafeWhenDamaged(Object.fromEntries(files))
    }
  })

  it('gives equal meshes equal keys', async () => {
    const key = async (...names) => (await open(...names)).gridKey()
    expect(await key(solveDuct(at('thicker'), { cells, viscosity: 0.2 }))).toBe(serial.gridKey())
    expect(await key(solveDuct(at('coarser')))).not.toBe(serial.gridKey())
    expect(await key(at('serial/0.1/U'))).toBe(await key(at('serial/0.2/U')))
    expect(serial.gridKey({ part: 'lid' })).not.toBe(serial.gridKey())
  })
})
