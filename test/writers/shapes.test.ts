// Real OpenFOAM runs whose meshes differ, through the command.
import { cpSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../cli.fixture'
import { csv, expectNear, folderOf } from '../datasets/files.fixture'
import { python, pythonHas } from '../python.fixture'
import { foam, hasOpenFoam, solveDuct, writeDuct } from './openfoam.fixture'

/** Of the duct at its usual length. */
const VOLUME = 1.5 * 0.8

/** Solves the duct, so many times as long as usual, and writes the cells' centres as the field C. */
function solveLonger(folder, factor, { cells, isRenumbered } = {}) {
  foam(writeDuct(folder, { cells, endTime: 0.1 }), 'blockMesh')
  foam(folder, 'transformPoints', '-scale', `(${factor} 1 1)`)
  if (isRenumbered) foam(folder, 'renumberMesh', '-overwrite')
  foam(folder, 'icoFoam')
  foam(folder, 'postProcess', '-func', 'writeCellCentres', '-latestTime')
}

/** The volume of a written state, and its arrays on points, as VTK finds them. */
function measured(box, file) {
  return python(
    box.path(),
    `
import json, vtk
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName('${file}')
sizes = vtk.vtkCellSizeFilter()
sizes.SetInputConnection(reader.GetOutputPort())
sizes.ComputeSumOn()
sizes.Update()
total = lambda name: sizes.GetOutput().GetFieldData().GetArray(name).GetValue(0)
arrays = reader.GetOutput().GetPointData()
names = [arrays.GetArrayName(k) for k in range(arrays.GetNumberOfArrays())]
print(json.dumps({'volume': total('Volume'), 'area': total('Area'), 'onPoints': names}))`,
  )
}

function relativeError(actual, exact) {
  return Math.hypot(...exact.map((value, i) => value - actual[i])) / Math.hypot(...exact)
}

describe.skipIf(!hasOpenFoam || !pythonHas('vtk'))('ducts of other lengths', () => {
  test('are predicted with their points, also on a patch and if one is renumbered', async () => {
    const box = folderOf({ 'length.csv': csv('length', 1, 1.2, 1.4, 1.6) })
    for (const [k, factor] of [1, 1.2, 1.4, 1.6].entries())
      solveLonger(box.path(`run${k}`), factor, { isRenumbered: k === 2 })
    solveLonger(box.path('truth'), 1.3)
    const data = [
      'run0',
      'run1',
      'run2',
      'run3',
      '--field',
      'U,lid:p',
      '--last',
      '--params',
      'length.csv',
    ]
    box.json(['fit', ...data, '--weights', 'volumes', '--out', 'model', '--no-report'])
    box.json(['predict', 'model/model.rom', '--param', 'length=1.3', '--vtk', '--out', 'out'])
    const { volume, area, onPoints } = measured(box, 'out/states/0.vtu')
    expectNear([volume / VOLUME, area / VOLUME], [1.3, 1.3], 3)
    expect(onPoints).toEqual([])
    const { states } = await box.read({ snapshots: 'truth', field: 'U', last: true })
    expect(relativeError(box.readNpy('out/states.npy').data, states[0])).toBeLessThan(1e-3)
  })

  test('are mapped to the first mesh, in their own shapes, if they were remeshed', async () => {
    const box = folderOf({})
    solveLonger(box.path('a'), 1, { cells: [12, 12, 10] })
    solveLonger(box.path('b'), 1.3, { cells: [16, 14, 11] })
    solveLonger(box.path('truth'), 1.3, { cells: [12, 12, 10] })
    const stateOf = async (run, field) =>
      (await box.read({ snapshots: ['a', run], field, last: true })).states[1]
    // The centres are a linear field, and the state ends with the points.
    expectNear(await stateOf('b', 'C,lid:C'), await stateOf('truth', 'C,lid:C'), 8)
    // The solution on the first mesh's cells judges this mapping, beside OpenFOAM's default one.
    const pressureOf = async (run) => (await stateOf(run, 'p')).slice(0, 12 * 12 * 10)
    const solved = await pressureOf('truth')
    const error = relativeError(await pressureOf('b'), solved)
    foam(box.path('truth'), 'mapFields', '../b', '-consistent', '-sourceTime', 'latestTime')
    expect(error).toBeLessThan(relativeError(await pressureOf('truth'), solved))
    expect(box.warnings.join()).toMatch(/are mapped to the mesh of .* up to [\d.]+% for p\./)
    expect(box.warnings.join()).not.toMatch(/outside/)
  })

  test('in time are a shape to `pod` only if asked', () => {
    const box = sandbox()
    solveDuct(box.path('run'))
    for (const time of ['0.1', '0.2', '0.3']) {
      foam(writeDuct(box.path('moved')), 'blockMesh')
      foam(box.path('moved'), 'transformPoints', '-scale', `(${1 + Number(time)} 1 1)`)
      cpSync(box.path('moved/constant/polyMesh/points'), box.path(`run/${time}/polyMesh/points`))
    }
    const pod = (...flags) =>
      box.json(['pod', 'run:p', '--center', 'mean', '--out', 'out', '--no-report', ...flags])
    expect(pod().fields).toEqual(['p'])
    expect(pod('--shapes', 'predict').fields).toEqual(['p', 'points'])
    const { volume, onPoints } = measured(box, 'out/modes.vtu')
    expect(volume / VOLUME).toBeCloseTo(1.15, 9)
    expect(onPoints).toContain('mode_1_points')
  })
})
