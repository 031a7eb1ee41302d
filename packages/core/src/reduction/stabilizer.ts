import type { Model } from '../model/model'
import type { InnerProduct } from './basis'

/**
 * Optional hooks into training and the online model. They apply in the order declared here, and
 * for one hook, in the order in which the case lists its stabilizers. A projection lists the hooks
 * that it honours; a stabilizer with any other is refused.
 */
export interface Stabilizer {
  /** The inner product of the basis, and so of a Galerkin projection. */
  innerProduct?(model: Model): InnerProduct
}

export type StabilizerHook = keyof Stabilizer
