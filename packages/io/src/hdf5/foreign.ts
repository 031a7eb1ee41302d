/** Formats that are HDF5 or NetCDF underneath, and the objects or dimensions that give each away. */
const FORMATS = [
  { name: 'VTKHDF', marks: [['/VTKHDF']], fix: 'Save it from ParaView as .vtu or .pvd' },
  {
    name: 'Exodus II',
    marks: [['/num_nodes', '/num_dim', '/time_step']],
    fix: 'Save it from ParaView as .vtm or EnSight Gold',
  },
  {
    name: "Fluent's .cas.h5 or .dat.h5",
    marks: [['/meshes/1/nodes'], ['/results/1/phase-1']],
    fix: 'Export it from Fluent as CGNS or EnSight Gold',
  },
  {
    name: 'MED',
    marks: [['/INFOS_GENERALES']],
    fix: 'Convert it with `meshio convert IN.med OUT.vtu`',
  },
]

/** What the user must know of the arrays of a file with these paths, if it is in one of those formats. */
export function foreignNote(paths: ReadonlySet<string>): string | undefined {
  const format = FORMATS.find(({ marks }) =>
    marks.some((all) => all.every((one) => paths.has(one))),
  )
  if (!format) return undefined
  return `This file is ${format.name}, whose fields and mesh are not read: this is one of its bare arrays. ${format.fix}.`
}
