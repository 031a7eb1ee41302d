export { CELL } from '@subspan/core'

/** The order in which VTK holds the components of tensors, by their number. */
export const VTK_TENSOR_ORDER: Readonly<Record<number, readonly string[]>> = {
  6: ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'],
  9: ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'],
}
