import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import {
  DUMP,
  entryOf,
  expectAsVtk,
  firstTensor,
  hasFoam,
  open,
  polyhedralCase,
  STRESS,
} from './vtk.fixture'

const hasVtk = pythonHas('vtk')

it.skipIf(!hasFoam || !hasVtk)('foamToEnsight writes polyhedra, patches and tensors', async () => {
  const box = sandbox()
  const run = polyhedralCase(box)
  const modes = { binary: [], text: ['-ascii'], nodes: ['-nodeValues'] }
  for (const [name, flags] of Object.entries(modes)) run('foamToEnsight', '-name', name, ...flags)
  const script = `${DUMP}
print(json.dumps({name: ensight(f'box/{name}/box.case', 0.15) for name in ${JSON.stringify(Object.keys(modes))}}))`
  const wanted = python(box.path(), script)
  expect(wanted.binary.internalMesh.faces.length).toBeGreaterThan(0)
  // VTK's reader of text turns polygons over, and its reader of binary does not.
  for (const part of ['lid', 'sides']) wanted.text[part].cells = wanted.binary[part].cells

  for (const [name, parts] of Object.entries(wanted)) {
    const file = await open(box.path('box', name, 'box.case'))
    const location = name === 'nodes' ? 'point' : 'cell'
    expect(entryOf(file, 'p', location).field.times).toEqual([0.05, 0.15])
    expect(firstTensor(entryOf(file, 'R', location))).toEqual(STRESS)
    // VTK puts tensors into its own order.
    for (const part of Object.values(parts)) delete part[location].R
    expect(Object.keys(parts.lid[location])).toContain('C')
    expectAsVtk(file, parts.internalMesh, { time: 0.15 })
    for (const part of ['lid', 'sides']) expectAsVtk(file, parts[part], { part, time: 0.15 })
  }
})

it.skipIf(!hasVtk)("VTK's writer gives every shape of element, with ids", async () => {
  const { path } = sandbox()
  const script = `${DUMP}
rng = np.random.default_rng(1)
grid = vtk.vtkUnstructuredGrid(); points = vtk.vtkPoints()
for xyz in rng.normal(size=(20, 3)): points.InsertNextPoint(xyz)
grid.SetPoints(points)
for kind, size in {1: 1, 3: 2, 21: 3, 5: 3, 22: 6, 9: 4, 23: 8, 10: 4, 24: 10, 14: 5, 27: 13, 13: 6, 26: 15, 12: 8, 25: 20}.items():
    grid.InsertNextCell(kind, size, rng.permutation(20)[:size].tolist())
for own, shape, name in [(grid.GetPointData(), (20, 3), 'U'), (grid.GetCellData(), 15, 'p')]:
    array = numpy_to_vtk(rng.normal(size=shape), deep=1); array.SetName(name); own.AddArray(array)
block = numpy_to_vtk(np.ones(15, 'i4'), deep=1); block.SetName('BlockId'); grid.GetCellData().AddArray(block)
writer = vtk.vtkEnSightWriter(); writer.SetInputData(grid); writer.SetPath('.'); writer.SetBaseName('all')
writer.SetFileName('./all.case'); writer.Write(); writer.WriteCaseFile(1)`
  // The writer leaves its case file open, so another process reads it.
  python(path(), script)
  const [wanted] = Object.values(
    python(path(), `${DUMP}print(json.dumps(ensight('all.0.case', 0)))`),
  )
  expect(wanted.cells).toHaveLength(15)
  expect([wanted.point.U_n.length, wanted.cell.p_c.length]).toEqual([60, 15])
  expectAsVtk(await open(path('all.0.case')), wanted)
})
