import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import { dataFile, describeWithData } from './data.fixture'

describeWithData('subspan pod on published snapshots', () => {
  it.each(['wasm', ''])(
    'gives the singular values of the cylinder wake, on back end "%s"',
    (backend) => {
      const { json, readNpy } = sandbox()
      const file = dataFile('ezyrb-cylinder/snapshots_vx.npy')
      const result = json(['pod', file, '--modes', '3', '--out', 'out'], {
        SUBSPAN_BACKEND: backend,
      })
      expect(result).toMatchObject({ unknowns: 3067, snapshots: 59, modes: 3 })
      for (const [j, value] of [691.56010934, 70.087662457, 31.1389536573].entries())
        expect(result.singularValues[j]).toBeCloseTo(value, 8)
      expect(result.orthogonalityError).toBeLessThan(1e-13)
      expect(readNpy('out/modes.npy').shape).toEqual([3, 3067])
    },
  )

  it.skipIf(!pythonHas('vtk'))('writes modes on mixed OpenFOAM cells that VTK reads', () => {
    const { json, path } = sandbox()
    json(['pod', dataFile('ithaca-fv-cylinder:U'), '--out', '.', '--no-report'])
    const script = `
import json, vtk, numpy as np
from vtk.util.numpy_support import vtk_to_numpy
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName('modes.vtu')
reader.Update()
mesh = reader.GetOutput()
mode = vtk_to_numpy(mesh.GetCellData().GetArray('mode_1'))
x = np.array([np.mean(mesh.GetCell(k).GetBounds()[:2]) for k in range(len(mode))])
inlet = mode[x < -3.5]
print(json.dumps([len(mode), bool((mode == np.load('modes.npy').reshape(-1, 3)).all()), inlet[:, 0].std() / inlet[:, 0].mean()]))`
    const [cells, same, inletSpread] = python(path(), script)
    expect([cells, same]).toEqual([11644, true])
    // The inflow is uniform, which shows that the values lie on their cells.
    expect(inletSpread).toBeLessThan(0.01)
  })
})
