import { InputError, type Logger } from '@subspan/core'

/** The share of the largest real part below which an imaginary part is the solver's noise. */
const NEGLIGIBLE = 1e-6

function largestMagnitude(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value) || 0), 0)
}

/** The real part, with a note; refused if the imaginary part matters. */
export function takeAsReal(
  name: string,
  real: Float64Array,
  imaginary: Float64Array,
  logger: Logger,
): Float64Array {
  const size = largestMagnitude(imaginary)
  const shown = size.toExponential(1)
  if (size > NEGLIGIBLE * largestMagnitude(real)) {
    throw new InputError(`"${name}" is complex, with imaginary parts up to ${shown}.`, {
      fix: 'Save its real part, or stack the real and imaginary parts.',
    })
  }
  logger.note(`"${name}" is complex, with imaginary parts up to ${shown}; it is taken as real.`)
  return real.map((value, i) => (Number.isNaN(imaginary[i]) ? Number.NaN : value))
}

/** The same for real and imaginary parts that alternate. */
export function takePairsAsReal(name: string, pairs: Float64Array, logger: Logger): Float64Array {
  const part = (offset: number): Float64Array =>
    new Float64Array(pairs.length / 2).map((_, i) => pairs[2 * i + offset])
  return takeAsReal(name, part(0), part(1), logger)
}
