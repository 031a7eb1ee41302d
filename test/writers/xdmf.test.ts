import { rmSync } from 'node:fs'
import { expect, it } from 'vitest'
import { pythonHas } from '../python.fixture'
import { range, written } from './arrays.fixture'

const withMeshio = it.skipIf(!pythonHas('meshio', 'h5py'))

const MESHIO = `
import meshio, numpy as np
points = np.arange(10.).reshape(5, 2)
cells = [('triangle', np.array([[0, 1, 2]])), ('quad', np.array([[1, 2, 3, 4]]))]
for format in ['HDF', 'XML', 'Binary']:
  data = {'U': points, 'S': np.arange(30.).reshape(5, 6)}
  meshio.Mesh(points, cells, point_data=data, cell_data={'p': [[7], [8]]}).write(format + '.xdmf', data_format=format)
  with meshio.xdmf.TimeSeriesWriter(f'series{format}.xdmf', data_format=format) as writer:
    writer.write_points_cells(points, cells[:1])
    for k in range(11): writer.write_data(k / 4, point_data={'p': 5. * k + np.arange(5)})`

withMeshio("reads meshio's meshes and series, with each kind of data item", async () => {
  const { open, path } = written(MESHIO)
  for (const format of ['HDF', 'XML', 'Binary']) {
    const file = await open(`${format}.xdmf`)
    expect(file.values('U'), format).toEqual(range(10))
    expect(file.values('p')).toEqual([7, 8])
    expect(file.entry('S').field.componentNames).toEqual(['xx', 'xy', 'xz', 'yy', 'yz', 'zz'])
    const { points, types, connectivity } = file.grid()
    expect([...points.data]).toEqual(range(5, (k) => [2 * k, 2 * k + 1, 0]).flat())
    expect([...types, ...connectivity]).toEqual([5, 9, 0, 1, 2, 1, 2, 3, 4])

    const series = await open(`series${format}.xdmf`)
    expect(series.fields).toEqual(['p'])
    expect(series.entry('p').field.times).toEqual(range(11, (k) => k / 4))
    expect(series.values('p')).toEqual(range(55))
    expect(series.gridKey({ time: 2 })).toBe(series.gridKey())
  }
  rmSync(path('HDF.h5'))
  await expect(open('HDF.xdmf').then((file) => file.values('U'))).rejects.toThrow(/HDF.h5/)
})

withMeshio('takes hyperslabs of a dataset, in the forms of versions 2 and 3', async () => {
  const { open, write } = written(`
import h5py, numpy as np
with h5py.File('a.h5', 'w') as f: f['all'] = np.arange(24.).reshape(2, 3, 4)`)
  write(
    'a.xmf',
    `<Xdmf><Domain><Grid><Topology Type="Polyvertex"/><Geometry Type="XY"><DataItem Dimensions="3 2">0 0 1 0 2 0</DataItem></Geometry>
    <Attribute Name="two"><DataItem ItemType="HyperSlab" Dimensions="3"><DataItem Dimensions="3 3">1 0 2 1 1 1 1 3 1</DataItem>
      <DataItem Format="HDF" Dimensions="2 3 4">a.h5:/all</DataItem></DataItem></Attribute>
    <Attribute Name="three"><DataItem Format="HDF" Dimensions="3 2">a.h5:all|0 0 1:1 1 2:1 3 2:2 3 4</DataItem></Attribute>
    <Attribute Name="wrong"><DataItem Format="HDF" Dimensions="3">a.h5:/all</DataItem></Attribute>
    </Grid></Domain></Xdmf>`,
  )
  const file = await open('a.xmf')
  expect(file.values('two')).toEqual([14, 18, 22])
  expect(file.values('three')).toEqual([1, 3, 5, 7, 9, 11])
  expect([...file.grid().types]).toEqual([1, 1, 1])
  expect(() => file.values('wrong')).toThrow(/holds 24 values, and the XDMF says 3/)
})
