import { createRegistry, readContent } from '@subspan/core'
import io from '@subspan/io'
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
