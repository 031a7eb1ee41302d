// OpenFOAM's own cases and exports, through the command.
import { readFileSync, statSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../cli.fixture'
import { expectNear } from '../datasets/files.fixture'
import { python, pythonHas } from '../python.fixture'
import { foam, hasOpenFoam, solveDuct, writeDuct } from './openfoam.fixture'

const QUIET = ['--out', 'out', '--no-report']

describe.skipIf(!hasOpenFoam)('a case of OpenFOAM', () => {
  test('gives the same modes however it was run or exported', () => {
    const box = sandbox()
    const modesOf = (...input) => {
      const { singularValues } = box.json([
        'pod',
        ...input,
        '--modes',
        '3',
        '--weights',
        'volumes',
        ...QUIET,
      ])
      return [singularValues, box.readNpy('out/modes.npy').data]
    }
    const serial = solveDuct(box.path('serial'))
    const expected = modesOf('serial', '--field', 'U,p')
    for (const handler of ['uncollated', 'collated', 'masterUncollated']) {
      solveDuct(box.path(handler), { handler, format: 'binary' })
      expectNear(modesOf(handler, '--field', 'U,p'), expected, 6)
    }
    expectNear(modesOf('uncollated/processor*', '--field', 'U,p'), expected, 6)
    expectNear(modesOf('serial/0*', '--field', 'U,p'), expected, 12)
    foam(serial, 'foamToVTK')
    foam(serial, 'foamToVTK', '-legacy', '-name', 'legacy', '-no-boundary')
    foam(serial, 'foamToEnsight')
    // The exports are in single precision.
    for (const input of [
      'VTK/*.vtm.series',
      'VTK/*/internal.vtu',
      'legacy/*.vtk',
      'EnSight/*.case',
    ])
      expectNear(modesOf(`serial/${input}`, '--field', 'cell:U,cell:p'), expected, 4)
  })

  test('is one of a sweep that was run in every way, with its forces', () => {
    const box = sandbox()
    const handlers = [undefined, 'collated', 'uncollated', undefined, 'masterUncollated']
    const viscosities = handlers.map((_, k) => 0.05 + 0.01 * k)
    for (const [k, handler] of handlers.entries()) {
      const options = { viscosity: viscosities[k], handler, functions: true }
      if (k !== 3) solveDuct(box.path(`run${k}`), options)
      else
        for (const step of [['blockMesh'], ['renumberMesh', '-overwrite'], ['icoFoam']])
          foam(
            step[0] === 'blockMesh' ? writeDuct(box.path('run3'), options) : box.path('run3'),
            ...step,
          )
    }
    solveDuct(box.path('truth'), { viscosity: 0.075, functions: true })
    box.write(
      'nu.csv',
      `case,nu\n${[3, 0, 4, 1, 2].map((k) => `run${k},${viscosities[k]}`).join('\n')}`,
    )
    const drag = 'postProcessing/coeffs/0/coefficient.dat'
    const fit = ['fit', 'run?', '--field', 'U,p,lid:p', '--last', '--params', 'nu.csv', ...QUIET]
    expect(box.json([...fit, '--output', `drag=${drag}:Cd`]).warnings).toEqual([])
    const { outputs } = box.json([
      'predict',
      'out/model.rom',
      '--param',
      'nu=0.075',
      '--field',
      'U',
      '--out',
      'p',
    ])
    const lastRow = readFileSync(box.path('truth', drag), 'utf8').trim().split('\n').at(-1)
    expect(outputs.drag / Number(lastRow.split(/\s+/)[1])).toBeCloseTo(1, 4)
    const vectors = readFileSync(box.path('truth/0.3/U'), 'utf8').match(/^\(\S+ \S+ \S+\)$/gm)
    expectNear(
      box.readNpy('p/states.npy').data,
      vectors.slice(0, 60).map((text) => text.slice(1, -1).split(' ').map(Number)),
      4,
    )

    foam(writeDuct(box.path('run5')), 'blockMesh')
    box.write('nu.csv', `nu\n${[...viscosities, 0.1].join('\n')}`)
    expect(box.run(fit)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/initial conditions in run5/),
    })
  })

  test.skipIf(!pythonHas('vtk'))(
    "is written as VTK's hexahedra and tensors, at the size of its own export in double precision",
    () => {
      const box = sandbox()
      const folder = solveDuct(box.path('duct'), { cells: [16, 12, 10], endTime: 0.2 })
      const R =
        'dimensions [0 0 0 0 0 0 0]; internalField uniform (11 12 13 22 23 33); boundaryField { ".*" { type zeroGradient; } }'
      for (const time of ['0', '0.1', '0.2'])
        box.write(
          `duct/${time}/R`,
          `FoamFile { version 2.0; format ascii; class volSymmTensorField; object R; }\n${R}`,
        )
      foam(folder, 'foamToVTK', '-latestTime', '-no-boundary', '-no-point-data', '-fields', '(U R)')
      box.json(['fit', 'duct', '--field', 'U,R', ...QUIET])
      box.json(['predict', 'out/model.rom', '--time', '0.2', '--vtk', '--out', 'p'])
      const files = ['p/states/0.vtu', 'duct/VTK/duct_8/internal.vtu']
      const [ours, theirs] = python(
        box.path(),
        `
import json, vtk
def read(name):
    reader = vtk.vtkXMLUnstructuredGridReader(); reader.SetFileName(name); reader.Update()
    grid = reader.GetOutput(); data = grid.GetCellData()
    return [grid.GetCellType(77), *data.GetArray('U').GetTuple(77), *data.GetArray('R').GetTuple(77)]
print(json.dumps([read(name) for name in ${JSON.stringify(files)}]))`,
      )
      expectNear(ours, theirs, 5)
      const [size, theirSize] = files.map((file) => statSync(box.path(file)).size)
      expect(size / theirSize).toBeLessThan(2)
    },
  )
})
