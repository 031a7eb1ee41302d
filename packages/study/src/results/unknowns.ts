import { GRIDDED_FIELD, type Model } from '@subspan/core'

/** The entries of a state before the points of its mesh, if it holds those. */
export function unknownsOf(model: Model): number {
  const geometry = GRIDDED_FIELD.of(model)?.fields.find(({ isGeometry }) => isGeometry)
  return model.size - (geometry ? geometry.components * geometry.count : 0)
}
