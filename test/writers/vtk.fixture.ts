import { spawnSync } from 'node:child_process'
import { createRegistry } from '@subspan/core'
import io from '@subspan/io'
import { openFile } from '@subspan/study/node'
import { expect } from 'vitest'

const quiet = { note() {}, warn() {} }
const registry = createRegistry([io], { logger: quiet })

export const open = (path) => openFile(registry, path)

export function entryOf(file, name, location) {
  const entry = file.entries.find((one) => one.name === name && one.field?.location === location)
  if (!entry) throw new Error(`${file.path} lacks the ${location} field ${name}.`)
  return entry
}

/** Python that defines `dump`, which describes a dataset as VTK holds it. */
export const DUMP = `
import json, numpy as np, vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy
vtk.vtkObject.GlobalWarningDisplayOff()
def read(reader, name):
    reader.SetFileName(name); reader.Update()
    return reader.GetOutputDataObject(0)
def dump(data):
    def arrays(own):
        found = [own.GetArray(k) for k in range(own.GetNumberOfArrays())]
        return {a.GetName(): vtk_to_numpy(a).ravel().tolist() for a in found
                if a and a.GetDataType() != vtk.VTK_BIT and not a.GetName().startswith('vtk')}
    def cell(k):
        ids = vtk.vtkIdList(); data.GetCellPoints(k, ids)
        ids = [ids.GetId(i) for i in range(ids.GetNumberOfIds())]
        kind = data.GetCellType(k)
        if kind in (8, 11): kind, ids = kind + 1, [ids[i] for i in [0, 1, 3, 2, 4, 5, 7, 6][:len(ids)]]
        return [kind] + (sorted(ids) if kind == 42 else ids)
    def faces(k):
        ids = vtk.vtkIdList(); data.GetFaceStream(k, ids)
        return [ids.GetId(i) for i in range(ids.GetNumberOfIds())]
    cells = range(data.GetNumberOfCells())
    return dict(point=arrays(data.GetPointData()), cell=arrays(data.GetCellData()),
        points=[x for k in range(data.GetNumberOfPoints()) for x in data.GetPoint(k)],
        cells=[cell(k) for k in cells],
        faces=[i for k in cells if data.GetCellType(k) == 42 for i in faces(k)])
def leaves(blocks):
    found, at = {}, blocks.NewIterator()
    while not at.IsDoneWithTraversal():
        found[at.GetCurrentMetaData().Get(blocks.NAME()).strip()] = dump(at.GetCurrentDataObject())
        at.GoToNextItem()
    return found
def ensight(name, time):
    reader = vtk.vtkGenericEnSightReader(); reader.SetCaseFileName(name); reader.ReadAllVariablesOn()
    reader.UpdateInformation(); reader.UpdateTimeStep(time)
    return leaves(reader.GetOutput())
`

/** To the digits of a float32, to which VTK rounds the text of one. */
export function expectNear(values, wanted, label) {
  expect(values.length, label).toBe(wanted.length)
  const wrong = wanted.findIndex((x, k) => !(Math.abs(values[k] - x) <= 2e-7 * Math.abs(x) + 1e-14))
  expect(wrong, `${label}: ${values[wrong]} for ${wanted[wrong]}`).toBe(-1)
}

export function stateOf(entry, time) {
  const { times = [time] } = entry.field
  const values = entry.read()
  const size = values.length / times.length
  const step = time === undefined ? 0 : times.indexOf(time)
  return values.subarray(step * size, (step + 1) * size)
}

/** Compares a file, or one part and time of it, with what `dump` gave. */
export function expectAsVtk(file, wanted, { part, time } = {}) {
  const { points, connectivity, offsets, types, faces = [] } = file.grid({ part, time })
  expectNear(points.data, wanted.points, `${file.path}: points`)
  const cells = Array.from(types, (type, k) => {
    const ids = connectivity.slice(offsets[k - 1] ?? 0, offsets[k])
    return [type, ...(type === 42 ? ids.sort() : ids)]
  })
  expect(cells, file.path).toEqual(wanted.cells)
  expect([...faces], file.path).toEqual(wanted.faces)
  for (const location of ['point', 'cell']) {
    for (const [name, values] of Object.entries(wanted[location])) {
      const entry = entryOf(file, part ? `${part}:${name}` : name, location)
      expectNear(stateOf(entry, time), values, `${file.path}: ${entry.name}`)
    }
  }
}

const FOAM_ENV = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env }
export const hasFoam = spawnSync('foamToVTK', ['-help'], { env: FOAM_ENV }).status === 0

/** OpenFOAM's symmetric tensor (1 2 3 4 5 6), by the names of its components. */
export const STRESS = { xx: 1, xy: 2, xz: 3, yy: 4, yz: 5, zz: 6 }

/** A box of polyhedra with the cells' centres and a stress at two times. It returns a runner of tools. */
export function polyhedralCase({ write, path }) {
  const file = (name, kind, body) =>
    write(
      `box/${name}`,
      `FoamFile { version 2.0; format ascii; class ${kind}; object ${name.split('/')[1]}; }\n${body}\n`,
    )
  file(
    'system/controlDict',
    'dictionary',
    'startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT 0.05; writeControl timeStep; writeInterval 1;',
  )
  const schemes = ['ddt', 'grad', 'div', 'laplacian', 'interpolation', 'snGrad']
  file('system/fvSchemes', 'dictionary', schemes.map((name) => `${name}Schemes {}`).join('\n'))
  file('system/fvSolution', 'dictionary', '')
  file(
    'system/blockMeshDict',
    'dictionary',
    `vertices ((0 0 0) (3 0 0) (3 2 0) (0 2 0) (0 0 1) (3 0 1) (3 2 1) (0 2 1));
blocks (hex (0 1 2 3 4 5 6 7) (3 2 2) simpleGrading (2 1 1));
boundary (lid { type wall; faces ((4 5 6 7)); }); defaultPatch { name sides; type wall; }`,
  )
  function run(program, ...args) {
    const options = { cwd: path('box'), env: FOAM_ENV, encoding: 'utf8' }
    const { status, stdout, stderr } = spawnSync(program, args, options)
    if (status !== 0) throw new Error(stdout + stderr)
  }
  run('blockMesh')
  file(
    'system/topoSetDict',
    'dictionary',
    'actions ({ name one; type cellSet; action new; source labelToCell; value (10); });',
  )
  run('topoSet')
  run('refineHexMesh', 'one', '-overwrite')
  for (const time of ['0.05', '0.15']) {
    const field = (name, kind, value) =>
      write(
        `box/${time}/${name}`,
        `FoamFile { version 2.0; format ascii; class ${kind}; object ${name}; }
dimensions [0 0 0 0 0 0 0]; internalField uniform ${value};
boundaryField { ".*" { type zeroGradient; } }\n`,
      )
    field('R', 'volSymmTensorField', '(1 2 3 4 5 6)')
    field('p', 'volScalarField', time)
  }
  run('postProcess', '-func', 'writeCellCentres')
  return run
}

/** The components of the first cell's tensor, by their names. */
export function firstTensor(entry) {
  const values = entry.read()
  return Object.fromEntries(entry.field.componentNames.map((name, k) => [name, values[k]]))
}
