import { spawnSync } from 'node:child_process'
import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { entryOf, open } from './vtk.fixture'

const hasGmsh = spawnSync('gmsh', ['--version']).status === 0

/** x + 2 y on the nodes of a square, and a list of two triangles with two steps. */
const script = (version, binary) => `
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.MeshSizeMin = 0.4; Mesh 2;
Mesh.MshFileVersion = ${version}; Mesh.Binary = ${binary};
Plugin(NewView).Run;
Plugin(ModifyComponents).View = 0; Plugin(ModifyComponents).Expression0 = "x + 2 * y";
Plugin(ModifyComponents).Run;
View[0].Name = "f";
Save View[0] "nodes.msh";
PostProcessing.SaveMesh = 0; Save View[0] "alone.msh"; PostProcessing.SaveMesh = 1;
View "g" {
  ST(0, 0, 0, 1, 0, 0, 0, 1, 0) {0, 1, 2, 0, 3, 6};
  ST(1, 0, 0, 1, 1, 0, 0, 1, 0) {1, 3, 2, 3, 9, 6};
  TIME {0.5, 1.5};
};
Save View[1] "list.pos";
Save View[1] "corners.msh";
`

function plane({ points }, scale) {
  const { cols, data } = points
  return Array.from({ length: cols }, (_, k) =>
    expect.closeTo(scale * (data[3 * k] + 2 * data[3 * k + 1]), 12),
  )
}

it.skipIf(!hasGmsh).each([
  [2.2, 0],
  [2.2, 1],
  [4.1, 0],
  [4.1, 1],
])('Gmsh writes views in format %s, binary %s', async (version, binary) => {
  const { path, write } = sandbox()
  spawnSync('gmsh', [write('views.geo', script(version, binary)), '-'], { cwd: path() })

  const nodes = await open(path('nodes.msh'))
  const wanted = plane(nodes.grid(), 1)
  expect([...entryOf(nodes, 'f', 'point').read()]).toEqual(wanted)
  expect([...entryOf(await open(path('alone.msh')), 'f', 'point').read()]).toEqual(wanted)

  const corners = await open(path('corners.msh'))
  const entry = entryOf(corners, 'g', 'point')
  expect(entry.field.times).toEqual([0.5, 1.5])
  expect([...entry.read()]).toEqual([1, 3].flatMap((scale) => plane(corners.grid(), scale)))
  await expect(open(path('list.pos'))).rejects.toThrow(/list-based format \(\.pos\)/)
})
