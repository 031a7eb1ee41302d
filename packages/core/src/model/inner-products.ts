import { InputError } from '../errors/input-error'
import { suggest } from '../errors/suggest'
import type { InnerProduct } from '../reduction/basis'
import { MASS } from './capabilities'
import { defineCapability } from './capability'
import type { Model } from './model'

/**
 * Products of states, by name, each built on request. These names have a fixed meaning:
 * - `l2`: (u, v), which for finite volumes is the cell volumes;
 * - `h1`: (u, v) + (grad u, grad v);
 * - `h1-0`: (grad u, grad v), for states that vanish where the boundary values are prescribed.
 */
export const INNER_PRODUCTS = defineCapability<Readonly<Record<string, () => InnerProduct>>>(
  'inner-products',
  'named inner products, such as L2 and H1',
)

/**
 * Finds one of the model's products without building it. `euclidean` builds to undefined, and
 * `mass` to the mass matrix.
 *
 * @throws InputError for a name that the model does not have.
 */
export function namedInnerProduct(model: Model, name: string): () => InnerProduct | undefined {
  const mass = MASS.of(model)
  const products: Record<string, () => InnerProduct | undefined> = {
    euclidean: () => undefined,
    ...(mass && { mass: () => mass.matrix() }),
    ...INNER_PRODUCTS.of(model),
  }
  if (Object.hasOwn(products, name)) return products[name]
  throw new InputError(`The model has no inner product "${name}".`, {
    fix: suggest(name, Object.keys(products)),
  })
}
