import { type DataEntry, type DataFile, type GridChoice, InputError } from '@subspan/core'
import { PATCH_SEPARATOR } from './entries'
import type { Mesh } from './mesh'

/** For each region by name, its mesh at a time. The one region of most cases has the empty name. */
export type Meshes = ReadonlyMap<string, (time?: number) => Mesh | undefined>

/** A part is `PATCH`, `REGION` or `REGION:PATCH`. */
function choose(
  meshes: Meshes,
  { part = '', time }: GridChoice = {},
): [Mesh, string[] | undefined] {
  const [first, ...rest] = part.split(':')
  const [region, patch] = meshes.has(first) ? [first, rest.join(':')] : ['', part]
  const mesh = meshes.get(region)?.(time)
  if (!mesh) {
    const regions = [...meshes.keys()].filter(Boolean)
    throw new InputError(`It has no mesh${regions.length > 0 ? ' outside its regions' : ''}.`, {
      fix: regions.length > 0 ? `Name a field of one, as in ${regions[0]}:FIELD.` : undefined,
    })
  }
  if (!patch) return [mesh, undefined]
  return [mesh, mesh.topology.patches().has(patch) ? [patch] : patch.split(PATCH_SEPARATOR)]
}

/** @param identify - Gives the same text only for equal meshes. */
export function withGrids(
  entries: readonly DataEntry[],
  meshes: Meshes,
  identify: (mesh: Mesh) => string,
): DataFile {
  if (meshes.size === 0) return { entries }
  return {
    entries: [...entries, { kind: 'other', name: '(grid)', type: 'polyMesh' }],
    grid(choice) {
      const [mesh, patches] = choose(meshes, choice)
      return mesh.grid(patches)
    },
    cellVolumes(choice) {
      const [mesh, patches] = choose(meshes, choice)
      return mesh.sizes(patches)
    },
    gridKey(choice) {
      const [mesh, patches = []] = choose(meshes, choice)
      return ['openfoam', identify(mesh), ...patches].join('\n')
    },
  }
}
