import { execFileSync, spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, it } from 'vitest'
import { python, pythonHas } from '../python.fixture'
import { range, written } from './arrays.fixture'

const SOURCE = fileURLToPath(new URL('cgns-cases.c', import.meta.url))
const hasLibrary = spawnSync('cc', ['-fsyntax-only', SOURCE]).status === 0
const withCgns = it.skipIf(!hasLibrary || !pythonHas('h5py', 'vtkmodules.vtkIOCGNSReader'))

function cases() {
  const box = written()
  execFileSync('cc', [SOURCE, '-o', box.path('write'), '-lcgns'])
  execFileSync(box.path('write'), { cwd: box.path() })
  return box
}

const VTK = `
import json
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
from vtkmodules.util.numpy_support import vtk_to_numpy
def read(name):
  reader = vtkCGNSReader(); reader.SetFileName(name + '.cgns'); reader.UpdateInformation()
  reader.EnableAllCellArrays(); reader.Update()
  grid = reader.GetOutput().GetBlock(0).GetBlock(0)
  flat = lambda array: vtk_to_numpy(array).ravel().tolist()
  return dict(points=flat(grid.GetPoints().GetData()), types=flat(grid.GetCellTypesArray()),
    connectivity=flat(grid.GetCells().GetConnectivityArray()), p=flat(grid.GetCellData().GetArray('Pressure')))
print(json.dumps({name: read(name) for name in ['fixed', 'mixed', 'linked']}))`

/** Rewrites the polyhedra as version 3.3 has them, and as faces with their two cells. */
const OLDER = `
import h5py, numpy as np, shutil
def replace(node, values): del node[' data']; node[' data'] = np.int32(values)
with h5py.File(shutil.copy('polyhedra.cgns', 'counted.cgns'), 'a') as f:
  for name, size in [('Faces', 4), ('Solids', 6)]:
    section = f['Base/Zone'][name]; del section['ElementStartOffset']
    rows = section['ElementConnectivity/ data'][:].reshape(-1, size)
    replace(section['ElementConnectivity'], np.insert(rows, 0, size, axis=1).ravel())
with h5py.File(shutil.copy('polyhedra.cgns', 'parents.cgns'), 'a') as f:
  zone = f['Base/Zone']; zone.move('Solids/ElementConnectivity', 'Faces/ParentElements'); del zone['Solids']
  replace(zone['Faces/ParentElements'], [[12] * 6 + [13] * 5, [0, 13] + [0] * 9])`

/** By the divergence theorem, for plane quadrilaterals that point outwards. */
function volumes({ points, faces }) {
  const at = (point) => points.data.subarray(3 * point, 3 * point + 3)
  return [0, 31].map((start) =>
    range(6, (face) => {
      const [a, b, c, d] = [...faces.subarray(start + 2 + 5 * face).subarray(0, 4)].map(at)
      return (a[0] * ((c[1] - a[1]) * (d[2] - b[2]) - (c[2] - a[2]) * (d[1] - b[1]))) / 2
    }).reduce((sum, flux) => sum + flux),
  )
}

withCgns('reads structured zones in time, without their rind', async () => {
  const file = await cases().open('structured.cgns')
  const overTime = (count) => range(3, (step) => range(count, (k) => 100 * step + k)).flat()
  expect(file.entry('Pressure').field).toMatchObject({ location: 'cell', times: [0.5, 1, 2] })
  expect(file.values('Pressure')).toEqual(overTime(4))
  expect(file.values('VelocityX')).toEqual(overTime(24))
  expect(file.entry('Velocity').shape).toEqual([3, 24, 3])
  expect(file.values('Right:Velocity').slice(0, 6)).toEqual([12, 1000, 2000, 13, 1001, 2001])
  expect([...file.grid().types]).toEqual([12, 12, 12, 12])
  expect([...file.grid({ part: 'Right' }).points.data.subarray(0, 6)]).toEqual([2, 0, 0, 3, 0, 0])
  expect(file.entry('/Base/Left/End/VelocityX/ data').shape).toEqual([2, 2, 3])
})

withCgns('reads unstructured zones and links as VTK does', async () => {
  const { open, path } = cases()
  for (const [name, expected] of Object.entries(python(path(), VTK))) {
    const file = await open(`${name}.cgns`)
    const { points, types, connectivity } = file.grid()
    const own = { points: [...points.data], types: [...types], connectivity: [...connectivity] }
    expect({ ...own, p: file.values('Pressure') }, name).toEqual(expected)
  }
  const bare = await open('bare.cgns')
  expect([bare.grid, bare.values('Pressure')]).toEqual([undefined, [0, 1, 2]])
  rmSync(path('mixed.cgns'))
  await expect(open('linked.cgns')).rejects.toThrow(/the file mixed.cgns, which is absent/)
  await expect(open('adf.cgns')).rejects.toThrow(/ADF.*cgnsconvert -h/s)
})

withCgns('reads polyhedra in each layout, with faces that point outwards', async () => {
  const { open, path } = cases()
  python(path(), OLDER)
  for (const name of ['polyhedra', 'counted', 'parents']) {
    const grid = (await open(`${name}.cgns`)).grid()
    expect([...grid.offsets], name).toEqual([8, 16])
    expect(volumes(grid), name).toEqual([1, 1])
  }
})
