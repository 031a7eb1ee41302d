import type { Capable } from './capability'

/** A value for each parameter, by name. */
export type ParameterValues = Readonly<Record<string, number>>

/** A named part of the state: the entries `offset + i * stride`, for i below `count`. */
export interface Field {
  readonly name: string
  readonly offset: number
  readonly stride: number
  readonly count: number
}

/** What a full model and its sampled part have in common. */
export interface Dynamics extends Capable {
  /**
   * Takes a value for every parameter; they hold until the next call. Throws an `InputError` for
   * impossible ones. Each prediction calls it on the full model, so put off work of the full size.
   */
  setParameters(values: ParameterValues): void
  initialState(out: Float64Array): void
  /** out = f(time, state). Must allocate nothing, and may write NaN for an impossible state. */
  rate(time: number, state: Float64Array, out: Float64Array): void
}

/**
 * M dx/dt = f(t, x; mu), or f(x; mu) = 0. M is the identity without the mass capability.
 *
 * Loading a trained model builds its full model to take the sample from, so put off work of the
 * full size until it is asked for.
 */
export interface Model extends Dynamics {
  readonly size: number
  /** Together they cover the state once. */
  readonly fields: readonly Field[]
  /** The fields that are components of one vector, by its name. Its error is measured as one. */
  readonly vectors?: Readonly<Record<string, readonly string[]>>
  /** Names and default values; a new model starts with these set. */
  readonly parameters: ParameterValues
  /** The parameters on which the initial state depends. @defaultValue all */
  readonly initialStateParameters?: readonly string[]
  /** The id of the only integrator that can simulate it, if f leaves out a part such as the pressure. */
  readonly steppedBy?: string
  /** Releases what the garbage collector cannot, such as a child process. */
  dispose?(): void
}

/** Fields of a state that keeps the variables of each cell or node adjacent. */
export function interleavedFields(names: readonly string[], count: number): Field[] {
  return names.map((name, offset) => ({ name, offset, stride: names.length, count }))
}

/** Fields of a state that keeps one whole field after another. */
export function stackedFields(names: readonly string[], count: number): Field[] {
  return names.map((name, position) => ({ name, offset: position * count, stride: 1, count }))
}

/** The entries of the state that a field holds. */
export function fieldIndices({ offset, stride, count }: Field): Int32Array {
  return Int32Array.from({ length: count }, (_, i) => offset + i * stride)
}

/** The field, and the cell or node within it, that a state entry belongs to. */
export function locateEntry(
  fields: readonly Field[],
  entry: number,
): { field: string; index: number } | undefined {
  for (const { name, offset, stride, count } of fields) {
    const index = (entry - offset) / stride
    if (Number.isInteger(index) && index >= 0 && index < count) return { field: name, index }
  }
  return undefined
}
