import { expect, it } from 'vitest'
import { pythonHas } from '../python.fixture'
import { range, written } from './arrays.fixture'

const withNetcdf = it.skipIf(!pythonHas('netCDF4', 'h5py', 'meshio'))
const FORMATS = ['NETCDF3_CLASSIC', 'NETCDF3_64BIT_OFFSET', 'NETCDF3_64BIT_DATA', 'NETCDF4']

const OCEAN = `
import json, netCDF4, numpy as np
expected = {}
for format in ${JSON.stringify(FORMATS)}:
  with netCDF4.Dataset(format, 'w', format=format) as f:
    for name, size in dict(time=None, lat=3, lon=5, face=4, bound=2).items(): f.createDimension(name, size)
    def add(name, type, dimensions, values, fill=None, **attributes):
      v = f.createVariable(name, type, dimensions.split(), fill_value=fill)
      v.set_auto_maskandscale(False); v.setncatts(attributes); v[:len(values)] = values
    a = np.arange(45).reshape(3, 3, 5); cube = 'time lat lon'
    add('time', 'f4', 'time', [0.1, 0.2, 0.4], units='days since 2000-01-01', bounds='span')
    add('span', 'f8', 'time bound', np.ones((3, 2)))
    add('lat', 'f8', 'lat', [10, 20, 30]); add('lon', 'f8', 'lon', np.arange(5))
    add('packed', 'i2', cube, a - 9, fill=-2, scale_factor=0.25, add_offset=290.)
    add('marked', 'f4', cube, np.where(a % 7, a, 1e20), missing_value=np.float32([1e20, 3]))
    add('ranged', 'i4', cube, a, valid_range=np.int32([2, 40]))
    add('floor', 'f8', cube, a, valid_min=5.)
    add('unsigned', 'i1', cube, (a + 100).astype('i1'), fill=np.int8(-120), _Unsigned='true')
    add('short', 'f4', cube, np.where(a == 4, netCDF4.default_fillvals['f4'], a))
    add('flux', 'f8', 'time lat face', a[:, :, :4]); add('depth', 'f8', 'lat lon', a[0])
  with netCDF4.Dataset(format) as f:
    expected[format] = {n: v[:].astype('f8').ravel().tolist() for n, v in f.variables.items()}
print(json.dumps(expected))`

withNetcdf('unpacks every kind of file as the NetCDF library does', async () => {
  const { open, printed } = written(OCEAN)
  for (const format of FORMATS) {
    const file = await open(format)
    const named = (name) => (format === 'NETCDF4' ? `/${name}` : name)
    for (const [name, values] of Object.entries(printed[format]))
      expect(file.values(named(name)), `${format} ${name}`).toEqual(
        values.map((v) => v ?? Number.NaN),
      )
    const fields = ['floor', 'flux', 'marked', 'packed', 'ranged', 'short', 'unsigned']
    expect(file.fields.toSorted()).toEqual(fields.map(named))
    expect(file.entry(named('packed'))).toMatchObject({
      shape: [3, 15],
      field: { location: 'point', times: [0.1, 0.2, 0.4] },
    })
    const part = new Float64Array(20)
    file.entry(named('packed')).readRange(5, part)
    expect([...part]).toEqual(file.values(named('packed')).slice(5, 25))
    const points = range(15, (k) => [k % 5, 10 + 10 * Math.floor(k / 5), 0])
    expect([...file.grid().points.data]).toEqual(points.flat())
    expect(file.grid().types).toHaveLength(8)
    expect(file.grid({ part: file.entry(named('flux')).field.part }).points.cols).toBe(12)
  }
})

withNetcdf('takes time on any axis, restarts, curved grids and one record variable', async () => {
  const { open, said } = written(`
import netCDF4, numpy as np
for format in ${JSON.stringify(FORMATS)}:
  with netCDF4.Dataset(format, 'w', format=format) as f:
    for name, size in dict(j=2, step=4, i=3).items(): f.createDimension(name, size)
    t = f.createVariable('step', 'f8', 'step'); t.axis = 'T'; t[:] = [0, 2, 1, 2]
    for name, units, scale in [('a', 'degrees_north', 2), ('b', 'degrees_east', 3)]:
      c = f.createVariable(name, 'f8', ('i', 'j')); c.units = units; c[:] = scale * np.arange(6).reshape(2, 3).T
    u = f.createVariable('u', 'f8', ('j', 'step', 'i')); u.coordinates = 'a b'
    u[:] = np.arange(24).reshape(4, 2, 3)[[0, 3, 1, 2]].transpose(1, 0, 2)
with netCDF4.Dataset('alone', 'w', format='NETCDF3_CLASSIC') as f:
  f.createDimension('time', None); f.createDimension('n', 3)
  f.createVariable('u', 'i2', ('time', 'n'))[:] = np.arange(12).reshape(4, 3)`)
  for (const format of FORMATS) {
    const file = await open(format)
    expect(file.fields).toHaveLength(1)
    expect(file.entry(file.fields[0]).field.times).toEqual([0, 1, 2])
    expect(file.values(file.fields[0])).toEqual(range(18))
    expect([...file.grid().points.data]).toEqual(range(6, (k) => [3 * k, 2 * k, 0]).flat())
    expect(said.pop()).toMatch(/the later state wins/)
  }
  const alone = await open('alone')
  expect(alone.values('u')).toEqual(range(12))
  expect(alone.entry('u').note).toMatch(/no times/)
})

withNetcdf("follows h5py's attributes and scales, and names Exodus and MED", async () => {
  const { open } = written(`
import h5py, meshio, numpy as np
with h5py.File('a.h5', 'w') as f:
  f['p'] = np.int16([[1, -32767], [3, 4]]); f['p'].attrs.update(scale_factor=2, _FillValue=3)
  f['q'] = np.int16([1, 50, 200]); f['q'].attrs.update(scale_factor=0.5, valid_range=[10., 60.])
with h5py.File('scales.h5', 'w') as f:
  f['t'] = [1., 3]; f['t'].make_scale(); f['u'] = np.arange(6.).reshape(3, 2); f['u'].dims[1].attach_scale(f['t'])
mesh = meshio.Mesh(np.eye(3), [('triangle', [[0, 1, 2]])], point_data={'p': np.ones(3)})
mesh.write('a.exo'); mesh.write('a.med')`)
  const file = await open('a.h5')
  expect(file.entry('/p').shape).toEqual([2, 2])
  expect(file.values('/p')).toEqual([2, -65534, Number.NaN, 8])
  expect(file.values('/q')).toEqual([Number.NaN, 25, Number.NaN])
  expect((await open('scales.h5')).values('/u')).toEqual([0, 2, 4, 1, 3, 5])
  expect((await open('a.exo')).entry('/coord').note).toMatch(/Exodus II/)
  expect((await open('a.med')).entries[0].note).toMatch(/MED.*meshio convert/)
})
