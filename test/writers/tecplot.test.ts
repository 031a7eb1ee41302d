import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import { open } from './vtk.fixture'

/** Two blocks side by side, with a value in each cell. */
const ORDERED = `TITLE = "blocks"
VARIABLES = "X", "Y", "Z", "p", "c"
ZONE T="left", I=3, J=2, K=2, DATAPACKING=BLOCK, VARLOCATION=([5]=CELLCENTERED)
0 1 3 0 1 3 0 1 3 0 1 3
0 0 0 2 2 2 0 0 0 2 2 2
0 0 0 0 0 0 1 1 1 1 1 1
1 2 3 4 5 6 7 8 9 10 11 12
0.5 0.25
ZONE T="right", I=2, J=2, K=2, DATAPACKING=BLOCK, VARLOCATION=([5]=CELLCENTERED)
3 4 3 4 3 4 3 4
0 0 2 2 0 0 2 2
0 0 0 0 1 1 1 1
3 2 1 0 -1 -2 -3 -4
8
`

const SCRIPT = `
import json, meshio, numpy as np, vtk
from vtk.util.numpy_support import vtk_to_numpy

points = np.array([[i, j, k] for k in (0, 0.5) for j in (0, 2) for i in (0, 1, 3)], float)
shapes = {
    'triangle': [[0, 1, 4], [1, 2, 5]], 'quad': [[0, 1, 4, 3], [1, 2, 5, 4]],
    'tetra': [[0, 1, 3, 6], [1, 2, 4, 7]], 'hexahedron': [[0, 1, 4, 3, 6, 7, 10, 9], [1, 2, 5, 4, 7, 8, 11, 10]],
}
for shape, cells in shapes.items():
    data = dict(point_data={'p': np.arange(12) / 4, 'U': 2 * points}, cell_data={'c': [np.array([7., 9.])]})
    meshio.write(shape + '.dat', meshio.Mesh(points, [(shape, cells)], **data), file_format='tecplot')

def by_vtk(name):
    reader = vtk.vtkTecplotReader(); reader.SetFileName(name + '.dat'); reader.Update()
    joined = vtk.vtkAppendFilter()
    for k in range(reader.GetOutput().GetNumberOfBlocks()): joined.AddInputData(reader.GetOutput().GetBlock(k))
    joined.Update()
    grid = joined.GetOutput()
    arrays = dict(points=grid.GetPoints().GetData(), connectivity=grid.GetCells().GetConnectivityArray(),
        types=grid.GetCellTypesArray(), p=grid.GetPointData().GetArray('p'), c=grid.GetCellData().GetArray('c'))
    return {key: vtk_to_numpy(array).ravel().tolist() for key, array in arrays.items()}

print(json.dumps({name: by_vtk(name) for name in [*shapes, 'ordered']}))`

it.skipIf(!pythonHas('meshio', 'vtk'))("meshio's zones are read as VTK reads them", async () => {
  const box = sandbox()
  box.write('ordered.dat', ORDERED)
  for (const [name, wanted] of Object.entries(python(box.path(), SCRIPT))) {
    const file = await open(box.path(`${name}.dat`))
    const values = (field) => [...file.entries.find((entry) => entry.name === field).read()]
    const { points, connectivity, types } = file.grid()
    expect({
      points: [...points.data],
      connectivity: [...connectivity],
      types: [...types],
      p: values('p'),
      c: values('c'),
    }).toEqual(wanted)
    if (name !== 'ordered') expect(values('U')).toEqual(wanted.points.map((x) => 2 * x))
  }
})
