import { readdirSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import {
  DUMP,
  entryOf,
  expectAsVtk,
  expectNear,
  firstTensor,
  hasFoam,
  open,
  polyhedralCase,
  STRESS,
} from './vtk.fixture'

/** One dataset of each kind, with fields of several types and arrays that are none. */
const DATASETS = `${DUMP}
rng = np.random.default_rng(1)
def named(values, name):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=1); array.SetName(name)
    return array
def points(count):
    own = vtk.vtkPoints(); own.SetData(named(rng.normal(size=(count, 3)), 'xyz'))
    return own
def filled(data):
    for own, n in [(data.GetPointData(), data.GetNumberOfPoints()), (data.GetCellData(), data.GetNumberOfCells())]:
        own.SetScalars(named(rng.normal(size=n), 'p rgh'))
        own.SetVectors(named(rng.normal(size=(n, 3)).astype('f4'), 'U'))
        own.SetNormals(named(rng.normal(size=(n, 3)), 'n'))
        own.SetTCoords(named(rng.normal(size=(n, 2)), 'uv'))
        own.SetTensors(named(rng.normal(size=(n, 6 if own is data.GetCellData() else 9)), 'R'))
        own.GetArray('U').GetRange(-1)
        text, bits = vtk.vtkStringArray(), vtk.vtkBitArray()
        text.SetName('label'); bits.SetName('flag')
        for k in range(n): text.InsertNextValue('a b' * (k % 3 * 20)); bits.InsertNextValue(k % 2)
        own.AddArray(text); own.AddArray(bits)
        for kind in ['i1', 'u2', 'i4', 'i8']: own.AddArray(named(rng.integers(0, 99, n).astype(kind), kind))
        stress = named(rng.normal(size=(n, 6)), 'S')
        for k, name in enumerate(['S11', 'S22', 'S33', 'S12', 'S13', 'S23']): stress.SetComponentName(k, name)
        own.AddArray(stress)
    data.GetFieldData().AddArray(named(np.array([0.05], 'f4'), 'TimeValue'))
    return data
image = vtk.vtkImageData(); image.SetExtent(1, 4, -1, 1, 2, 3); image.SetOrigin(1, 2, 3); image.SetSpacing(.5, .25, 2)
rectilinear = vtk.vtkRectilinearGrid(); rectilinear.SetDimensions(4, 1, 3)
for axis, values in zip('XYZ', [[0., 1, 3, 7], [2.], [0., .5, 4]]):
    getattr(rectilinear, f'Set{axis}Coordinates')(named(np.array(values), axis))
curved = vtk.vtkStructuredGrid(); curved.SetDimensions(3, 2, 2); curved.SetPoints(points(12))
poly = vtk.vtkPolyData(); poly.SetPoints(points(7))
for kind, lists in dict(Verts=[[0], [1, 2]], Lines=[[0, 1], [2, 3, 4]], Polys=[[0, 1, 2], [3, 4, 5, 6], [0, 2, 4, 5, 6]], Strips=[[0, 1, 2, 3, 4]]).items():
    cells = vtk.vtkCellArray()
    for ids in lists: cells.InsertNextCell(len(ids), ids)
    getattr(poly, 'Set' + kind)(cells)
mixed = vtk.vtkUnstructuredGrid(); mixed.SetPoints(points(8))
for kind, ids in [(10, [0, 1, 2, 3]), (42, [4, 3, 1, 2, 3, 3, 1, 2, 7, 3, 2, 3, 7, 3, 1, 3, 7]), (12, range(8)), (42, [4, 3, 0, 2, 3, 3, 0, 2, 5, 3, 2, 3, 5, 3, 0, 3, 5]), (5, [4, 5, 6])]:
    own = vtk.vtkIdList()
    for k in ids: own.InsertNextId(k)
    mixed.InsertNextCell(kind, own)
datasets = dict(vti=image, vtr=rectilinear, vts=curved, vtp=poly, vtu=mixed)
for data in datasets.values(): filled(data)
wanted = {}
`

async function expectAll(path, wanted, check = () => {}) {
  for (const [name, dataset] of Object.entries(wanted)) {
    const file = await open(path(name))
    expectAsVtk(file, dataset)
    check(file)
  }
}

function expectDescribed(file) {
  expect(entryOf(file, 'U', 'cell').field.times, file.path).toEqual([0.05])
  expect(entryOf(file, 'R', 'cell').field.componentNames.join()).toBe('xx,yy,zz,xy,yz,xz')
  expect(entryOf(file, 'S', 'point').field.componentNames.join()).toBe('xx,yy,zz,xy,xz,yz')
}

describe.skipIf(!pythonHas('vtk'))("VTK's writers", () => {
  it('write XML of every kind and encoding', async () => {
    const { path } = sandbox()
    const script = `${DATASETS}
image.SetDirectionMatrix(0, -1, 0, .6, 0, .8, -.8, 0, .6)
modes = ['SetDataModeToAscii', 'SetDataModeToBinary', 'SetCompressorTypeToNone EncodeAppendedDataOff SetByteOrderToBigEndian',
    'SetCompressorTypeToLZ4 SetHeaderTypeToUInt64', 'SetCompressorTypeToLZMA EncodeAppendedDataOff SetIdTypeToInt32']
for end, data in datasets.items():
    for k, mode in enumerate(modes):
        writer = getattr(vtk, f'vtkXML{data.GetClassName()[3:]}Writer')(); writer.SetInputData(data); writer.SetFileName(f'{k}.{end}')
        for step in mode.split(): getattr(writer, step)()
        writer.Write()
        wanted[f'{k}.{end}'] = dump(data)
print(json.dumps(wanted))`
    const wanted = python(path(), script)
    expect(Object.keys(wanted)).toHaveLength(25)
    await expectAll(path, wanted, expectDescribed)
  })

  it('write legacy files of every kind, version and encoding', async () => {
    const { path } = sandbox()
    const script = `${DATASETS}
for end, data in datasets.items():
    for version in [42, 51]:
        for binary in [1, 2]:
            name = f'{end}{version}{binary}.vtk'
            writer = getattr(vtk, 'vtk%sWriter' % data.GetClassName()[3:].replace('ImageData', 'StructuredPoints'))()
            writer.SetInputData(data); writer.SetFileName(name); writer.SetFileVersion(version); writer.SetFileType(binary); writer.Write()
            reader = vtk.vtkDataSetReader()
            wanted[name] = dump(read(reader, name))
print(json.dumps(wanted))`
    const wanted = python(path(), script)
    expect(Object.keys(wanted['vtu512.vtk'].cell)).toHaveLength(10)
    await expectAll(path, wanted, expectDescribed)
  })

  it('write pieces with ghosts, which give the whole once', async () => {
    const { path } = sandbox()
    const script = `${DUMP}
def source():
    wave = vtk.vtkRTAnalyticSource(); wave.SetWholeExtent(-2, 4, 0, 4, 1, 3)
    return wave
def after(before, step):
    step.SetInputConnection(before.GetOutputPort()); kept.append(before)
    return step
def with_cells():
    step = after(source(), vtk.vtkPointDataToCellData()); step.PassPointDataOn()
    return step
kept, wanted = [], {}
for ghosts in [0, 1]:
    for end, kind, last in [('pvti', 'ImageData', with_cells()), ('pvts', 'StructuredGrid', after(with_cells(), vtk.vtkImageDataToPointSet()))]:
        last.Update(); wanted[f'{ghosts}.{end}'] = dump(last.GetOutput())
        whole = last.GetOutput().NewInstance(); whole.DeepCopy(last.GetOutput())
        pieces = ''
        for k, extent in enumerate([[-2, 1, 0, 4, 1, 3], [1, 4, 0, 2, 1, 3], [1, 4, 2, 4, 1, 3]]):
            wide = [min(max(x + ghosts * (i % 2 * 2 - 1), whole.GetExtent()[i // 2 * 2]), whole.GetExtent()[i // 2 * 2 + 1]) for i, x in enumerate(extent)]
            piece = whole.NewInstance(); piece.DeepCopy(whole); piece.Crop(wide)
            if ghosts:
                piece.GenerateGhostArray(extent)
                for own in [piece.GetPointData(), piece.GetCellData()]:
                    vtk_to_numpy(own.GetArray('RTData'))[vtk_to_numpy(own.GetArray('vtkGhostType')) > 0] = -1
            name = f'{ghosts}_{k}.{end[1:]}'
            writer = getattr(vtk, f'vtkXML{kind}Writer')(); writer.SetInputData(piece); writer.SetFileName(name); writer.Write()
            pieces += f'<Piece Source="{name}"/>'
        open(f'{ghosts}.{end}', 'w').write(f'<VTKFile type="P{kind}"><P{kind}>{pieces}</P{kind}></VTKFile>')
def in_pieces(kind, last, name, ghosts):
    writer = after(last, getattr(vtk, f'vtkXMLP{kind}Writer')()); writer.SetFileName(name)
    writer.SetNumberOfPieces(3); writer.SetEndPiece(2); writer.SetGhostLevel(ghosts); writer.Write()
    return dump(read(getattr(vtk, f'vtkXMLP{kind}Reader')(), name))
wanted['own.pvti'] = in_pieces('ImageData', source(), 'own.pvti', 1)
wanted['own.pvtp'] = in_pieces('PolyData', after(vtk.vtkSphereSource(), vtk.vtkElevationFilter()), 'own.pvtp', 0)
solid = after(with_cells(), vtk.vtkAppendFilter()); solid.Update()
whole = vtk.vtkTrivialProducer(); whole.SetOutput(solid.GetOutput())
in_pieces('UnstructuredGrid', after(whole, vtk.vtkExtractUnstructuredGridPiece()), 'own.pvtu', 1)
flags = vtk_to_numpy(read(vtk.vtkXMLPUnstructuredGridReader(), 'own.pvtu').GetPointData().GetArray('vtkGhostType'))
print(json.dumps([wanted, dump(solid.GetOutput()), int(sum(flags == 0))]))`
    const [wanted, solid, ownedPoints] = python(path(), script)
    await expectAll(path, wanted)

    const file = await open(path('own.pvtu'))
    const { points, connectivity } = file.grid()
    const onCells = entryOf(file, 'RTData', 'cell')
    expect(onCells.note).toMatch(/ghost cells/)
    expect(points.cols).toBe(ownedPoints)
    const cellsOf = (corners, xyz, pointValues, cellValues) =>
      corners
        .map((ids, k) => [
          cellValues[k],
          ...ids.map((i) => [xyz.slice(3 * i, 3 * i + 3), pointValues[i]]),
        ])
        .map(String)
        .sort()
    const corners = solid.cells.map((_, k) =>
      [0, 1, 3, 2, 4, 5, 7, 6].map((i) => connectivity[8 * k + i]),
    )
    expect(
      cellsOf(corners, points.data, entryOf(file, 'RTData', 'point').read(), onCells.read()),
    ).toEqual(
      cellsOf(
        solid.cells.map((cell) => cell.slice(1)),
        solid.points,
        solid.point.RTData,
        solid.cell.RTData,
      ),
    )
  })

  it('write nested blocks, and several times in one file', async () => {
    const { path } = sandbox()
    const script = `${DATASETS}
def blocks(**children):
    tree = vtk.vtkMultiBlockDataSet()
    for k, (name, child) in enumerate(children.items()):
        tree.SetBlock(k, child); tree.GetMetaData(k).Set(tree.NAME(), name)
    return tree
writer = vtk.vtkXMLMultiBlockDataWriter(); writer.SetFileName('all.vtm')
writer.SetInputData(blocks(core=image, none=None, outer=blocks(shell=curved, skin=poly))); writer.Write()
wanted = leaves(read(vtk.vtkXMLMultiBlockDataReader(), 'all.vtm'))
flow = vtk.vtkPolyData(); flow.SetPoints(points(3)); flow.GetPointData().AddArray(named(np.zeros(3), 'p'))
writer = vtk.vtkXMLPolyDataWriter(); writer.SetInputData(flow); writer.SetFileName('steps.vtp')
writer.SetNumberOfTimeSteps(3); writer.Start()
for time in [0.5, 1, 2]:
    vtk_to_numpy(flow.GetPointData().GetArray('p'))[:] = time * np.arange(3)
    flow.GetPointData().GetArray('p').Modified(); flow.GetPointData().Modified(); flow.Modified(); writer.WriteNextTime(time)
writer.Stop()
print(json.dumps(wanted))`
    const wanted = python(path(), script)
    const file = await open(path('all.vtm'))
    for (const part of ['core', 'shell', 'skin']) expectAsVtk(file, wanted[part], { part })
    const domain = [...wanted.core.cell.U, ...wanted.shell.cell.U]
    expectNear(entryOf(file, 'U', 'cell').read(), domain, 'the solids')

    const steps = entryOf(await open(path('steps.vtp')), 'p', 'point')
    expect(steps.field.times).toEqual([0.5, 1, 2])
    expect([...steps.read()]).toEqual([0, 0.5, 1, 0, 1, 2, 0, 2, 4])
  })
})

it.skipIf(!pythonHas('vtk', 'meshio'))('meshio writes legacy files', async () => {
  const { path } = sandbox()
  const script = `${DUMP}
import meshio
rng = np.random.default_rng(1)
mesh = meshio.Mesh(rng.normal(size=(5, 3)), [('triangle', [[0, 1, 2]]), ('tetra', [[0, 1, 2, 3], [1, 2, 3, 4]])],
    point_data={'U': rng.normal(size=(5, 3)), 'k': np.arange(5)}, cell_data={'p': [[1.5], [2.5, 3.5]]})
wanted = {}
for version in ['4.2', '5.1']:
    for binary in [True, False]:
        name = f'{version}{binary}.vtk'
        meshio.vtk.write(name, mesh, fmt_version=version, binary=binary)
        wanted[name] = dump(read(vtk.vtkDataSetReader(), name))
print(json.dumps(wanted))`
  const wanted = python(path(), script)
  expect(wanted['5.1True.vtk'].cell.p).toEqual([1.5, 2.5, 3.5])
  await expectAll(path, wanted)
})

it.skipIf(!hasFoam || !pythonHas('vtk'))('foamToVTK writes XML and legacy files', async () => {
  const box = sandbox()
  const run = polyhedralCase(box)
  const modes = { xml: [], xmlText: ['-ascii'], old: ['-legacy'], oldText: ['-legacy', '-ascii'] }
  for (const [name, flags] of Object.entries(modes)) run('foamToVTK', '-name', name, ...flags)
  const last = (folder, end) =>
    `box/${folder}/${readdirSync(box.path('box', folder))
      .filter((name) => name.endsWith(end))
      .sort()
      .at(-1)}`
  const [xml, old] = [
    ['xml', 'xmlText'].map((folder) => last(folder, '.vtm')),
    ['old', 'oldText'].map((folder) => last(folder, '.vtk')),
  ]
  const script = `${DUMP}
print(json.dumps([[leaves(read(vtk.vtkXMLMultiBlockDataReader(), name)) for name in ${JSON.stringify(xml)}],
    [dump(read(vtk.vtkDataSetReader(), name)) for name in ${JSON.stringify(old)}]]))`
  const [blocks, grids] = python(box.path(), script)
  expect(blocks[0].internal.faces.length).toBeGreaterThan(0)

  for (const [k, folder] of ['xml', 'xmlText'].entries()) {
    const file = await open(box.path('box', folder, 'box.vtm.series'))
    expect(entryOf(file, 'p', 'cell').field.times).toEqual([0.05, 0.15])
    expectAsVtk(file, blocks[k].internal, { time: 0.15 })
    for (const part of ['lid', 'sides']) expectAsVtk(file, blocks[k][part], { part, time: 0.15 })
    expect(firstTensor(entryOf(file, 'R', 'cell'))).toEqual(STRESS)
  }
  for (const [k, name] of old.entries()) {
    const file = await open(box.path(name))
    expectAsVtk(file, grids[k])
    expect(entryOf(file, 'p', 'cell').field.times).toEqual([0.15])
    expect(firstTensor(entryOf(file, 'R', 'cell'))).toEqual(STRESS)
  }
})
