import { expect, it } from 'vitest'
import { pythonHas } from '../python.fixture'
import { range, written } from './arrays.fixture'

const withH5py = it.skipIf(!pythonHas('h5py', 'scipy'))
const START = 'import h5py, json, numpy as np\n'

withH5py('reads LZF and finds unwritten chunks under every kind of index', async () => {
  const { open, printed, said } = written(`${START}
cases = {
  'single': ((6, 50), (6, 50), None), 'fixed': ((7, 50), (2, 16), None),
  'paged': ((50, 70), (1, 1), (60, 80)), 'growing': ((300, 9), (1, 2), (None, 9)),
  'sideways': ((5, 40, 3), (2, 3, 2), (6, None, 3)), 'tree': ((90, 80), (1, 1), (None, None)),
}
for version in ['earliest', 'latest']:
  with h5py.File(version + '.h5', 'w', libver=version, userblock_size=512) as f:
    for name, (shape, chunks, maxshape) in cases.items():
      a = np.arange(np.prod(shape)).reshape(shape) % 7
      make = lambda kind, **options: f.create_dataset(name + kind, shape, chunks=chunks, maxshape=maxshape, **options)
      make('-lzf', dtype='>f8', compression='lzf', shuffle=True, fletcher32=True)[...] = a
      make('-holes', dtype='f4')[:2 * chunks[0]] = a[:2 * chunks[0]]
print(json.dumps({name: [int(np.prod(s)), int(2 * c[0] * np.prod(s[1:]))] for name, (s, c, _) in cases.items()}))`)
  for (const version of ['earliest', 'latest']) {
    const file = await open(`${version}.h5`)
    for (const [name, [count, filled]] of Object.entries(printed)) {
      const values = range(count, (k) => k % 7)
      expect(file.values(`/${name}-lzf`), name).toEqual(values)
      const part = new Float64Array(101)
      file.entry(`/${name}-lzf`).readRange(57, part)
      expect([...part]).toEqual(values.slice(57, 158))
      const holed = values.map((value, k) => (k < filled ? value : Number.NaN))
      expect(file.values(`/${name}-holes`), name).toEqual(holed)
    }
  }
  expect(said).toHaveLength(10)
  expect(said[0]).toMatch(/^150 of the 350 values of .*fixed-holes were never written/)
})

withH5py(
  'reads half precision, and names the types and filters that it does not read',
  async () => {
    const { open } = written(`${START}
with h5py.File('a.h5', 'w') as f:
  a = np.arange(64.) / 4
  f['half'] = a.astype('<f2'); f['big'] = a.astype('>f2'); f['long'] = a.astype(np.longdouble)
  f.create_dataset('szip', data=a, compression='szip')
  f.create_dataset('lzf', data=a * 0j + a, compression='lzf')
  f.create_dataset('blank', (2,), 'f8'); f.create_dataset('zeros', (2,), 'f8', fillvalue=0)
  zstd = f.create_dataset('zstd', (4,), 'f8', chunks=(4,), compression=32015, allow_unknown_filter=True)
  zstd.id.write_direct_chunk((0,), b'packed')
  brain = h5py.h5t.IEEE_F32LE.copy(); brain.set_fields(15, 7, 8, 0, 7); brain.set_precision(16); brain.set_size(2)
  h5py.h5d.create(f.id, b'brain', brain, h5py.h5s.create_simple((2,)))`)
    const file = await open('a.h5')
    for (const name of ['/half', '/big', '/szip', '/lzf'])
      expect(file.values(name), name).toEqual(range(64, (k) => k / 4))
    expect(file.values('/blank')).toEqual([Number.NaN, Number.NaN])
    expect(file.values('/zeros')).toEqual([0, 0])
    expect(file.entry('/long').type).toMatch(/^float128, not read/)
    expect(() => file.values('/zstd')).toThrow(/Zstandard.*h5repack/s)
    expect(() => file.values('/brain')).toThrow(/bfloat16/)
  },
)

withH5py('checks the sources of virtual datasets and the targets of links', async () => {
  const { open, said } = written(`${START}
with h5py.File('part.h5', 'w') as f: f['g/p'] = np.arange(1., 7).reshape(2, 3)
def virtual(f, name, shape, *pieces):
  layout = h5py.VirtualLayout(shape, 'f8')
  for where, file, path in pieces: layout[where] = h5py.VirtualSource(file, path, (2, 3))
  f.create_virtual_dataset(name, layout)
top, bottom = np.s_[:2, :3], np.s_[2:]
for version in ['earliest', 'latest']:
  with h5py.File(version + '.h5', 'w', libver=version) as f:
    virtual(f, 'whole', (4, 3), (top, 'part.h5', 'g/p'), (bottom, '/moved/part.h5', 'g/p'))
    virtual(f, 'strided', (2, 6), (np.s_[:, 1::2], 'part.h5', 'g/p'))
    virtual(f, 'no-file', (4, 3), (top, 'part.h5', 'g/p'), (bottom, 'gone.h5', 'g/p'))
    virtual(f, 'no-folder', (2, 3), (top, 'data/part.h5', 'g/p'))
    virtual(f, 'no-dataset', (2, 3), (top, 'part.h5', 'q'))
    layout = h5py.VirtualLayout((3, 3), 'f8'); layout[:] = h5py.VirtualSource('part.h5', 'g/p', (4, 3))[1:]
    f.create_virtual_dataset('short', layout)
    virtual(f, 'huge', (40, 10**8), (top, 'part.h5', 'g/p'))
    f['linked'] = h5py.ExternalLink('part.h5', 'g'); f['soft'] = h5py.SoftLink('/linked/p')
    f['loop'] = h5py.SoftLink('/loop')
with h5py.File('dangling.h5', 'w') as f: f['p'] = h5py.ExternalLink('gone.h5', 'p')
with h5py.File('steps.h5', 'w') as f:
  for k, name in enumerate(['part.h5', 'part.h5', 'gone.h5']): f[f'step{k}'] = h5py.ExternalLink(name, 'g')`)
  const part = [1, 2, 3, 4, 5, 6]
  for (const version of ['earliest', 'latest']) {
    const file = await open(`${version}.h5`)
    expect(file.values('/whole')).toEqual([...part, ...part])
    expect(file.values('/strided')).toEqual(part.flatMap((value) => [Number.NaN, value]))
    expect(said.at(-1)).toMatch(/^6 of the 12 values .* have no source/)
    expect(() => file.values('/no-file')).toThrow(/the file gone.h5, which is absent/)
    expect(() => file.values('/no-folder')).toThrow(/the file data\/part.h5/)
    expect(() => file.values('/no-dataset')).toThrow(/"q" in .*part.h5, which is absent/)
    expect(() => file.values('/short')).toThrow(/takes 9 values from .* which has 3/)
    expect(() => file.values('/huge')).toThrow(/beyond the limit of 1,032/)
    for (const name of ['/linked/p', '/soft']) expect(file.values(name)).toEqual(part)
  }
  await expect(open('dangling.h5')).rejects.toThrow(/links to the file gone.h5/)
  const steps = await open('steps.h5')
  expect(() => steps.values('p')).toThrow(/"\/step2" links to the file gone.h5/)
})

withH5py('makes one field of a group or dataset for each step', async () => {
  const { open } = written(`${START}
names = {
  'part': 'Step#{k}/p', 'padded': '{k:04}/p', 'inner': 'p/{k}', 'suffix': 'flow/p_{k:03}',
  'timed': 'n{k}_t={t}/p', 'attribute': 'step_{back}/p', 'scalar': 'step_{back}/p', 'listed': 'it{k}/p',
}
for kind, name in names.items():
  with h5py.File(kind + '.h5', 'w') as f:
    f['mesh/xyz'] = np.arange(150.).reshape(50, 3)
    if kind == 'listed': f['times'] = np.arange(12, dtype='f4') / 10
    for k in range(12):
      p = f.create_dataset(name.format(k=k, t=k / 10, back=20 - k), data=50. * k + np.arange(50))
      if kind == 'attribute': p.parent.attrs['Time'] = k / 10
      if kind == 'scalar': p.parent['time'] = k / 10`)
  for (const kind of [
    'part',
    'padded',
    'inner',
    'suffix',
    'timed',
    'attribute',
    'scalar',
    'listed',
  ]) {
    const file = await open(`${kind}.h5`)
    const step = ['part', 'padded', 'inner', 'suffix'].includes(kind) ? 1 : 10
    expect(file.fields, kind).toEqual(['p'])
    expect(file.entry('p').field.times, kind).toEqual(range(12, (k) => k / step))
    expect(file.values('p'), kind).toEqual(range(600))
    expect([...file.grid().points.data]).toEqual(range(150))
    expect(file.entry('/mesh/xyz').shape).toEqual([50, 3])
  }
})

withH5py('finds vectors and coordinates, and leaves plain arrays plain', async () => {
  const { open } = written(`${START}
def save(name, arrays):
  with h5py.File(name + '.h5', 'w') as f: f.update(arrays)
save('moving', {f'Step#{k}/{n}': a for k in [0, 1] for n, a in
  dict(x=np.arange(4.) + k, y=np.ones(4), U=np.ones((4, 2))).items()})
save('axes', {'x': [0., 1, 2, 3], 'y': [5., 7], 'p/0': np.ones((2, 4)), 'p/1': np.ones((2, 4))})
save('state', {'points': np.ones((5, 3)), 'p': np.arange(5.), 'time': 0.5})
save('plain', {'snapshots': np.ones((9, 5)), 'x': np.ones(5), 'basis_00': np.ones(5), 'basis_01': np.ones(5)})
save('named', {f'step{k}/x': np.ones(5) for k in range(2)})
save('rates', {'X': np.ones((9, 5)), 'Xdot': np.ones((9, 5))})
save('components', {f'u{k}': np.ones((9, 5)) for k in [1, 2, 3]})
save('runs', {f'run_{k}/u': np.ones((9, 5)) for k in range(4)})
save('vtk', {'VTKHDF/Points': np.ones((5, 3)), 'VTKHDF/PointData/p': np.ones(5)})`)
  const moving = await open('moving.h5')
  expect(moving.fields).toEqual(['U'])
  expect(moving.entry('U').field.components).toBe(2)
  expect([...moving.grid({ time: 1 }).points.data]).toEqual(range(4, (k) => [k + 1, 1, 0]).flat())
  const { points, types } = (await open('axes.h5')).grid()
  expect([...points.data]).toEqual(range(8, (k) => [k % 4, k < 4 ? 5 : 7, 0]).flat())
  expect([...types]).toEqual([9, 9, 9])
  expect((await open('state.h5')).entry('p').field.times).toEqual([0.5])
  expect((await open('named.h5')).fields).toEqual(['x'])
  for (const name of ['plain', 'rates', 'components', 'runs', 'vtk'])
    expect((await open(`${name}.h5`)).fields, name).toEqual([])
  expect((await open('vtk.h5')).entries[0].note).toMatch(/VTKHDF.*ParaView/)
})

withH5py("reads SciPy's sparse matrices and NumPy's masks", async () => {
  const { open, printed } = written(`${START}
import scipy.sparse
a = np.arange(24.).reshape(4, 6) * (np.arange(24).reshape(4, 6) % 5 < 2)
for kind in ['csr', 'csc', 'coo', 'dia']: scipy.sparse.save_npz(kind, scipy.sparse.coo_matrix(a).asformat(kind))
scipy.sparse.save_npz('bsr', scipy.sparse.bsr_matrix(a, blocksize=(2, 3)), compressed=False)
masked = np.ma.masked_equal([1., 2, 3], 2); np.savez('masked', data=masked.data, mask=masked.mask)
print(json.dumps(a.ravel().tolist()))`)
  for (const kind of ['csr', 'csc', 'coo', 'dia', 'bsr']) {
    const { entries } = await open(`${kind}.npz`)
    expect(entries).toMatchObject([{ kind: 'sparse', shape: [4, 6] }])
    const { rowStart, columns, values } = entries[0].read()
    const dense = range(24, () => 0)
    for (const [k, value] of values.entries())
      dense[6 * rowStart.findLastIndex((start) => start <= k) + columns[k]] += value
    expect(dense, kind).toEqual(printed)
  }
  expect((await open('masked.npz')).values('masked')).toEqual([1, Number.NaN, 3])
})
