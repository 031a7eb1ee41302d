import type { Backend, SchurFactors } from '../backend'
import type { Matrix } from '../matrix'
import { eigen, eigenvalues } from './eigen'
import { panelQr, panelSvd } from './panels'

/** What a back end supplies. Its `qr` and `svd` meet only matrices of moderate shape. */
export interface Primitives extends Omit<Backend, 'name' | 'eigen' | 'eigenvalues' | 'schur'> {
  /** Without `vectors`, only the diagonal blocks of T need be right, and Q may be empty. */
  schur(a: Matrix, vectors: boolean): SchurFactors
}

/** Adds the algorithms that all back ends share. */
export function assembleBackend(primitives: Primitives): Omit<Backend, 'name'> {
  return {
    ...primitives,
    qr: (a) => panelQr(primitives, a),
    svd: (a, options) => panelSvd(primitives, a, options),
    schur: (a) => primitives.schur(a, true),
    eigenvalues: (a) => eigenvalues(primitives, a),
    eigen: (a) => eigen(primitives, a),
  }
}
