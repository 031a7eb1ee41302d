import { readdirSync } from 'node:fs'
import { pod } from '@subspan/basis'
import { createRegistry, readContent } from '@subspan/core'
import io, { gatherSnapshots } from '@subspan/io'
import { identity, norm } from '@subspan/linalg'
import { openFile } from '@subspan/study/node'
import { expect, it } from 'vitest'
import { dataFile, describeWithData } from './data.fixture'

// The expected values are those published with each sample, in its SOURCE.md.

const registry = createRegistry([io])
const open = (reference) => openFile(registry, dataFile(reference))
const read = async (reference, form = 'array') => readContent(await open(reference), form)

describeWithData('Gmsh samples', () => {
  it.each([
    ['scikit-fem/square.msh', 109, { triangle3: 184, line2: 24 }, 'all left right top'],
    ['scikit-fem/annulus.msh', 60, { triangle3: 98, line2: 22 }, 'all exter inter'],
    ['scikit-fem/cylinder_stokes.msh', 171, { triangle3: 293 }, ''],
    [
      'pysindy/cyl.msh',
      10696,
      { quadrilateral9: 2622, line3: 208 },
      'Bottom Fluid Inlet Outlet Top Wall',
    ],
  ])('reads %s', async (file, points, cells, groups) => {
    const mesh = await read(file, 'mesh')
    const counts = {}
    for (const { shape, pointsPerCell, ids } of mesh.blocks)
      counts[shape + pointsPerCell] = (counts[shape + pointsPerCell] ?? 0) + ids.length
    expect(mesh.points.cols).toBe(points)
    expect(counts).toEqual(cells)
    expect(
      mesh.tagNames
        .map(({ name }) => name)
        .sort()
        .join(' '),
    ).toBe(groups)
  })

  it('puts the group "inter" on the inner circle of the annulus', async () => {
    const { points, blocks, tagNames } = await read('scikit-fem/annulus.msh', 'mesh')
    const { tag } = tagNames.find(({ name }) => name === 'inter')
    for (const point of blocks.find(({ tags }) => tags.includes(tag)).connectivity)
      expect(Math.hypot(...points.data.subarray(3 * point, 3 * point + 3))).toBeCloseTo(0.1, 9)
  })
})

const values = async (reference, form = 'array') => [...(await read(reference, form)).data]
const sum = (numbers) => numbers.reduce((total, value) => total + value, 0)
const range = (numbers) => [Math.min(...numbers), Math.max(...numbers)]

/** To the nine digits or more that the figures have. */
function expectDigits(computed, published, tolerance = 1e-9) {
  expect(Math.abs(computed - published)).toBeLessThanOrEqual(tolerance * Math.abs(published))
}

describeWithData('snapshot samples', () => {
  it.each([
    ['deepxde/Burgers.npz', 256, [95.771418193, 21.5761081268, 4.71400131415]],
    ['ezyrb-cylinder/snapshots_vy.npy', 3067, [137.807418171, 15.0890155352, 13.1028755522]],
    ['ezyrb-cylinder/snapshots_pressure.npy', 3067, [1177.56074997, 385.954151646, 50.6658849364]],
    ['pysindy/burgers.mat:usol', 256, [30.5845841212, 12.9960188246, 6.66394603244]],
    [
      'pyloworder/AIRFOIL.h5:/DATASET/FIELDS/cp/value',
      99,
      [213.7065486, 159.153137962, 40.4057328278],
    ],
  ])('%s has its singular values', async (file, unknowns, published) => {
    const { linalg, logger } = registry.services
    const orientation = file.includes('AIRFOIL') ? 'columns' : undefined
    const snapshots = gatherSnapshots([await open(file)], logger, { orientation })
    const { singularValues } = pod(linalg, snapshots.readAll(), { modes: 3 })
    expect(snapshots.unknowns).toBe(unknowns)
    for (const [j, value] of published.entries()) expectDigits(singularValues[j], value)
  })

  it.each([
    ['ezyrb-cylinder/cells.npy', [5768, 3], [0, 3066]],
    ['ezyrb-cylinder/pts.npy', [3067, 3], [0, 5]],
    ['ezyrb-cylinder/time.npy', [59, 1], [0, 58]],
    ['deepxde/Burgers.npz:t', [100, 1], [0, 0.99]],
    ['deepxde/Burgers.npz:x', [256, 1], [-1, 1]],
    ['pysindy/burgers.mat:t', [101, 1], [0, 10]],
    ['pyloworder/AIRFOIL.h5:DATASET/VARIABLES/AoA/value', [349], [-15, 20]],
    ['pyloworder/AIRFOIL.h5:DATASET/VARIABLES/Re/value', [349], [3e5, 1.2e6]],
    ['pinns/cylinder_nektar_t0_vorticity.mat:x', [1, 49852], [-15, 25]],
    ['pinns/cylinder_nektar_t0_vorticity.mat:nel', [1, 1], [412, 412]],
  ])('%s has its shape and range', async (file, shape, ends) => {
    const array = await read(file)
    expect(array.shape).toEqual(shape)
    expect(range(array.data)).toEqual(ends.map((end) => expect.closeTo(end, 9)))
  })

  it.each([
    ['pinns/cylinder_nektar_t0_vorticity.mat:w', -571.8620391347],
    ['mat-jl/v7/partial.mat:var1', 8144.986572828489],
    ['mat-jl/v7.3/partial.mat:var1', 8144.986572828489],
    ['mat-jl/v7.3/partial.mat:var2', 8232.01625716411],
    ['fluidfoam/ascii/alpha', 70.40326],
    ['fluidfoam/bin/alpha', 70.40321577],
    ['ithaca-fv-cylinder:p', -2491.158352],
    ...Object.entries({
      rho: 483.7470575622,
      v1: 243.0064236838,
      v2: 243.002296187,
      p: 192.1204941112,
    }).map(([name, total]) => [`readvtk/pointdata_appended_binary_compressed.vtu:${name}`, total]),
  ])('%s has its sum', async (file, total) => expectDigits(sum(await values(file)), total))

  it.each(['eye.npy', 'eye_compressed.npz', 'eye_uncompressed.npz:arr_0'])(
    '%s is the identity',
    async (file) => {
      expect(await values(`pymor/${file}`)).toEqual([1, 0, 0, 1])
    },
  )
})

describeWithData('matrix samples', () => {
  it.each(['v6', 'v7', 'v7.3'])('reads MATLAB %s', async (version) => {
    const of = (reference) => values(`mat-jl/${version}/${reference}`)
    expect((await read(`mat-jl/${version}/array.mat:a1x2`)).shape).toEqual([1, 2])
    expect(await of('array.mat:a2x2')).toEqual([1, 4, 3, 2])
    expect(await of('array.mat:a2x2x2')).toEqual([1, 4, 3, 2, 1, 3, 2, 4])
    expect(await of('array.mat:empty')).toEqual([])
    await expect(of('array.mat:string')).rejects.toThrow(/char/)
    const integers = [8, 16, 32, 64].flatMap((bits) => [`int${bits}`, `uint${bits}`])
    for (const name of ['double', 'single', 'logical', ...integers])
      expect(await of(`simple.mat:${name}`)).toEqual([1])
    expect(await of('sparse.mat:sparse_random')).toEqual([0, 8, 0, 6, 0, 0, 0, 1, 9])
    expect(await of('sparse.mat:sparse_eye')).toEqual([...identity(20).data])
    expect(sum(await of('sparse.mat:sparse_logical'))).toBe(5)
    expect(await of('sparse.mat:sparse_zeros')).toEqual(Array(400).fill(0))
    expect(await of('sparse.mat:sparse_empty')).toEqual([])
    await expect(of('sparse.mat:sparse_complex')).rejects.toThrow(/is complex/)
  })

  it('gets past the variables that it cannot use', async () => {
    expect((await read('pysindy/galerkin9.mat:Q')).shape).toEqual([9, 9, 9])
    // The eigenvalues of a 3 x 3 matrix sum to its trace, and a +/- bi are two of them.
    const l = await values('pysindy/galerkin3.mat:L')
    const [a, b] = [0.04377384, 0.95551376]
    const minors = [
      [0, 1],
      [0, 2],
      [1, 2],
    ].map(([i, j]) => l[4 * i] * l[4 * j] - l[i + 3 * j] * l[j + 3 * i])
    expectDigits(sum(minors), a * a + b * b + 2 * a * (l[0] + l[4] + l[8] - 2 * a), 1e-7)
    for (const name of 'MDK')
      expect(await read(`lf10-beam/LF10.mat:${name}`, 'sparse')).toMatchObject({
        rows: 18,
        cols: 18,
      })
  })

  it.each([
    ['matrix_array_real_general', [1, 2, 3, 11, 22, 33]],
    ['matrix_coordinate_real_symmetric', [0, 0, 10, 0, 0, 20, 10, 20, 30]],
    ['matrix_coordinate_pattern_general', [...identity(3).data]],
    ['matrix_coordinate_integer_general', [...identity(3).data]],
  ])('reads %s', async (name, expected) => {
    expect(await values(`fast-matrix-market/${name}.mtx`)).toEqual(expected)
  })

  it('reads the NIST example and the Olmstead matrix', async () => {
    const nist = await read('fast-matrix-market/nist_ex1.mtx', 'sparse')
    expect([...nist.values]).toEqual([1, 6, 10.5, 0.015, 250.5, -280, 33.32, 12])
    expect([...nist.columns]).toEqual([0, 3, 1, 2, 1, 3, 4, 4])
    const olmstead = await read('lagraph/olm1000.mtx', 'sparse')
    expect(olmstead.values).toHaveLength(3996)
    expectDigits(sum(olmstead.values), -48513.38688)
    expectDigits(norm(olmstead.values), 1260942.211098)
  })
})

describeWithData('table samples', () => {
  it('gives the amplitude of the von Karman street', async () => {
    const { rows, cols, data } = await read('pysindy/vonKarman_a.dat', 'matrix')
    const late = Array.from({ length: 500 }, (_, k) => Math.hypot(data[5500 + k], data[8500 + k]))
    expect([rows, cols]).toEqual([3000, 10])
    expect(sum(late) / 500).toBeCloseTo(2.304, 3)
  })

  it('reads every gold solution', async () => {
    const names = readdirSync(dataFile('pressio-demoapps'), { recursive: true }).filter((name) =>
      name.endsWith('.txt'),
    )
    const arrays = await Promise.all(names.sort().map((name) => values(`pressio-demoapps/${name}`)))
    expect(arrays.map(({ length }) => length)).toEqual([300, 300, 200, 800, 400, 400, 625])
  })
})

describeWithData('field samples', () => {
  it.each([
    ['fluidfoam/ascii/U', [0.32157282, 83.61804237, 90.05021905]],
    ['fluidfoam/bin/U', [0.3215767609, 83.61804979, 90.05020747]],
    ['ithaca-fv-cylinder/0/U', [10252.00968, 520.7785672, 0]],
  ])('%s has its sums', async (file, totals) => {
    const all = await values(file)
    for (const [axis, total] of totals.entries())
      expect(sum(all.filter((_, k) => k % 3 === axis))).toBeCloseTo(total, total > 100 ? 4 : 7)
  })

  it('gives cell volumes that fill the channel less the cylinder', async () => {
    const file = await open('ithaca-fv-cylinder')
    const { points, types } = file.grid()
    const [low, high] = range(points.data.filter((_, k) => k % 3 === 2))
    expect([points.cols, types.length]).toEqual([24440, 11644])
    // The cylinder is a polygon of 318 sides.
    expectDigits(sum(file.cellVolumes()), (34 * 10 - Math.PI / 4) * (high - low), 1e-5)
  })

  it.each(['appended_binary_compressed', 'inline_binary_compressed', 'inline_binary_uncompressed'])(
    'reads a VTU file, %s',
    async (encoding) => {
      const file = `readvtk/celldata_${encoding}.vtu`
      const totals = {
        cell_ids: 6357314,
        element_ids: 4760155,
        levels: 22871,
        indicator_amr: 1615.3795520069,
        indicator_shock_capturing: 992.2940087326,
      }
      for (const [name, total] of Object.entries(totals))
        expectDigits(sum(await values(`${file}:${name}`)), total)
      const { points, types } = (await open(file)).grid()
      expect([points.cols, types.length, types[0]]).toEqual([4434, 3085, 8])
    },
  )
})
