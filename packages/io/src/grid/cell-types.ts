/** VTK's numbers for the shapes of cells, which `ViewGrid` uses. */
export const CELL = {
  vertex: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  pixel: 8,
  quadrilateral: 9,
  tetrahedron: 10,
  voxel: 11,
  hexahedron: 12,
  wedge: 13,
  pyramid: 14,
  polyhedron: 42,
} as const

/** The order in which VTK holds the components of tensors, by their number. */
export const VTK_TENSOR_ORDER: Readonly<Record<number, readonly string[]>> = {
  6: ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'],
  9: ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'],
}
