import { readFileSync } from 'node:fs'
import { createRegistry, readContent } from '@subspan/core'
import io, { gatherSnapshots } from '@subspan/io'
import { matrix } from '@subspan/linalg'
import { openFile } from '@subspan/study/node'
import { expect, it } from 'vitest'
import { foamField, foamMesh } from '../packages/io/src/writers.fixture'
import { sandbox } from './cli.fixture'
import { python, pythonHas } from './python.fixture'

const registry = createRegistry([io])
const withPeers = it.skipIf(!pythonHas('numpy', 'scipy', 'h5py', 'meshio'))

const WRITE = `
import h5py, meshio, numpy as np, scipy.io, scipy.sparse
a = np.arange(12.).reshape(3, 4)
kinds = {t: a.astype(t) for t in ['>f8', '<f4', '<f2', '>i2', '<u8', 'i1', '<c8']}
np.savez_compressed('a.npz', **kinds, fortran=np.asfortranarray(a), objects=np.array([{}]))
with h5py.File('a.h5', 'w', userblock_size=1024) as f:
    for t in ['>f8', '<f4', '>i2', '<u8', '<c16']: f[t] = a.astype(t)
    f.create_dataset('g/packed', data=a, chunks=(2, 3), compression='gzip', shuffle=True)
    f['g/loop'] = f['g']; f['text'] = 'words'; f['cube'] = np.arange(60.).reshape(3, 4, 5)
scipy.io.savemat('a.mat', {'c': np.array(['x', 1], dtype=object), 's': {'a': a}, 'k': scipy.sparse.csc_matrix(a)}, do_compression=True)
scipy.io.mmwrite('a.mtx', scipy.sparse.coo_matrix(a))
np.savetxt('a.txt', a, header='made by NumPy')
n = 20000
u = np.round(100 * np.sin(np.arange(n) ** 1.5))
mesh = meshio.Mesh(np.random.rand(n, 3), [('triangle', [[0, 1, 2]])], point_data={'u': u})
for c in ['zlib', 'lzma', None]: meshio.write(f'{c}.vtu', mesh, compression=c)
for v in ['gmsh22', 'gmsh']: meshio.write(f'{v}.msh', mesh, file_format=v, binary=True)
np.save('u.npy', u)
`

withPeers('reads what NumPy, SciPy, h5py and meshio write', async () => {
  const { path, write, run } = sandbox()
  python(path(), WRITE)
  const open = (reference) => openFile(registry, reference, { folder: path() })
  const read = async (reference) => readContent(await open(reference), 'matrix').data
  for (const reference of [
    ...['>f8', '<f4', '<f2', '>i2', '<u8', 'i1', '<c8', 'fortran'].map((name) => `a.npz:${name}`),
    ...['>f8', '<f4', '>i2', '<u8', '<c16', '/g/packed'].map((name) => `a.h5:${name}`),
    ...['a.mat:s.a', 'a.mat:k', 'a.mtx', 'a.txt'],
  ])
    expect([...(await read(reference))], reference).toEqual([0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11])
  const u = Buffer.from((await read('u.npy')).buffer)
  for (const file of ['zlib.vtu', 'lzma.vtu', 'None.vtu', 'gmsh22.msh', 'gmsh.msh'])
    expect(u.equals(Buffer.from((await read(`${file}:u`)).buffer)), file).toBe(true)

  const cube = gatherSnapshots([await open('a.h5:cube')], registry.services.logger)
  const block = cube.readBlock(matrix(14, 2), 3, 1)
  expect(block.data).toEqual(block.data.map((_, k) => 23 + (k % 14) + 20 * Math.floor(k / 14)))
  const cut = run(['inspect', write('cut.h5', readFileSync(path('a.h5')).subarray(0, 3000))])
  expect(cut).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: cut.h5: HDF5 cannot read it [^\n]*\n$/),
  })
})

const READ = `
import json, meshio, numpy as np, xml.etree.ElementTree as xml
steps = xml.parse('run/states.pvd').findall('.//DataSet')
last = meshio.read('run/' + steps[-1].get('file'))
modes = meshio.read('pod/modes.vtu')
print(json.dumps({
  'times': [float(step.get('timestep')) for step in steps] == np.load('run/times.npy').tolist(),
  'state': last.cell_data['w'][0].tolist() == np.load('run/states.npy')[-1].tolist(),
  'table': np.loadtxt('run/outputs.csv', delimiter=',', skiprows=1, ndmin=2)[:, 0].tolist() == np.load('run/times.npy').tolist(),
  'cells': [[block.type, len(block.data)] for block in modes.cells],
  'mode': modes.cell_data['mode_1'][0].tolist(),
}))
`

withPeers('NumPy and meshio read what it writes', () => {
  const { path, write, json } = sandbox()
  const study = {
    model: { use: 'burgers', cells: 10 },
    time: { use: 'backward-euler', step: 0.01, end: 0.03 },
  }
  json(['simulate', write('case.json', JSON.stringify(study)), '--vtk', '--out', 'run'])
  for (const [name, content] of Object.entries({ ...foamMesh(), 'case/1/p': foamField([3, 1]) }))
    write(name, content)
  const { singularValues } = json(['pod', 'case', '--weights', 'volumes', '--out', 'pod'])
  // The volumes are 2 and 6.
  const length = Math.sqrt(2 * 9 + 6)
  expect(singularValues[0]).toBeCloseTo(length, 13)
  expect(python(path(), READ)).toEqual({
    times: true,
    state: true,
    table: true,
    cells: [['hexahedron', 2]],
    mode: [expect.closeTo(3 / length, 13), expect.closeTo(1 / length, 13)],
  })
})
