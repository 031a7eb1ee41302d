// Fields from one mesh to the places of another.
import { type Matrix, matrix } from '@subspan/linalg'
import { type Locator, OUTSIDE, type Sites } from './locator'
import { Reconstruction } from './reconstruction'
import { inverseOf, type Stretch, stretched } from './stretch'

/** Mean squares over the places of a field. */
export interface MappingError {
  readonly error: number
  /** About its mean. */
  readonly variation: number
}

/** Errors and coverage are judged at up to so many places. */
const SAMPLE = 20_000
/** Its multiples fall evenly, and in step with no grid. */
const GOLDEN = (Math.sqrt(5) - 1) / 2
/** Of a field's size: a smaller variation is rounding. */
const ROUNDING = 1e-9

function sampleOf(count: number): Int32Array {
  const at = (k: number): number => Math.floor(((k + ((k * GOLDEN) % 1)) * count) / SAMPLE)
  return new Int32Array(Math.min(count, SAMPLE)).map((_, k) => (count > SAMPLE ? at(k) : k))
}

function pointsAt({ data }: Matrix, sample: Int32Array): Matrix {
  const xyz = new Float64Array(3 * sample.length)
  return matrix(
    3,
    sample.length,
    xyz.map((_, k) => data[3 * sample[Math.floor(k / 3)] + (k % 3)]),
  )
}

function shareOutside({ cells }: Sites): number {
  return cells.reduce((count, cell) => count + Number(cell === OUTSIDE), 0) / cells.length
}

/** Of the values that are there. */
function meanSquare(values: Float64Array): number {
  const present = values.filter(Number.isFinite)
  return present.reduce((sum, value) => sum + value * value, 0) / (present.length || 1)
}

function variationOf(values: Float64Array, components: number): number {
  let total = 0
  for (let k = 0; k < components; k++) {
    const own = values.filter((value, i) => i % components === k && Number.isFinite(value))
    const mean = own.reduce((sum, value) => sum + value, 0) / own.length
    total += meanSquare(own.map((value) => value - mean))
  }
  return Math.max(total / components, ROUNDING ** 2 * meanSquare(values))
}

export class Mapping {
  /** The share of the reference's places that lie outside the source's domain: of a sample, until a field is mapped. */
  uncovered: number
  /** The share of the source's places that lie outside the reference's. */
  readonly dropped: number
  private readonly sample: Int32Array
  /** Samples of each mesh's places, within the other. */
  private readonly there: Sites
  private readonly back: Sites
  private sites?: Sites

  /** @param stretch - Takes the reference's domain to the source's. */
  constructor(
    private readonly source: Locator,
    private readonly reference: Locator,
    readonly stretch?: Stretch,
  ) {
    const targets = pointsAt(reference.places, sampleOf(reference.places.cols))
    this.there = source.locate(stretched(targets, stretch))
    this.sample = sampleOf(source.places.cols)
    this.back = reference.locate(
      stretched(pointsAt(source.places, this.sample), inverseOf(stretch)),
    )
    this.uncovered = shareOutside(this.there)
    this.dropped = shareOutside(this.back)
  }

  /** A field of the source, at the places of the reference. */
  apply(values: Float64Array, components: number): Float64Array {
    if (!this.sites) {
      this.sites = this.source.locate(stretched(this.reference.places, this.stretch))
      this.uncovered = shareOutside(this.sites)
    }
    return new Reconstruction(this.source, values, components).at(this.sites)
  }

  /**
   * Where the domains overlap, the larger of two errors. A round trip shows what a coarser reference
   * loses; the curvature of the field shows what is guessed between the places of a coarser source.
   */
  errorOf(values: Float64Array, mapped: Float64Array, components: number): MappingError {
    const returned = new Reconstruction(this.reference, mapped, components).at(this.back)
    const given = returned.map(
      (_, i) => values[components * this.sample[Math.floor(i / components)] + (i % components)],
    )
    const isWithin = ({ cells }: Sites, i: number): boolean =>
      cells[Math.floor(i / components)] !== OUTSIDE
    const lost = returned
      .map((value, i) => value - given[i])
      .filter((_, i) => isWithin(this.back, i))
    const guessed = new Reconstruction(this.source, values, components)
      .remainders(this.there)
      .filter((_, i) => isWithin(this.there, i))
    return {
      error: Math.max(meanSquare(lost), meanSquare(guessed)),
      variation: variationOf(given, components),
    }
  }
}
