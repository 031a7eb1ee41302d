// What each way of decomposing holds in memory, counted in numbers of 8 bytes.
import { type InnerProduct, InputError } from '@subspan/core'

/** The SVD of an n x n matrix works in about this many times its size. */
const SVD_COPIES = 12
const MAX_PANEL_ENTRIES = 2 ** 22

export class Budget {
  /** How many numbers to read at a time; undefined without a limit, to suit the cache. */
  readonly panelEntries?: number
  /** What is left beside the panel and its products. */
  readonly available: number

  constructor(private readonly bytes: number = Number.POSITIVE_INFINITY) {
    if (!(bytes > 0)) throw new InputError(`The memory must be positive, not ${bytes} bytes.`)
    const panel = Math.min(MAX_PANEL_ENTRIES, Math.ceil(bytes / 8 / 16))
    this.panelEntries = Number.isFinite(bytes) ? panel : undefined
    this.available = bytes / 8 - 2 * panel
  }

  fits(numbers: number): boolean {
    return numbers <= this.available
  }

  require(numbers: number, purpose: string): void {
    if (this.fits(numbers)) return
    const needed = 8 * (numbers + 2 * Math.min(MAX_PANEL_ENTRIES, numbers / 14))
    const [megabytes, allowed] = [
      Math.ceil(needed / 2 ** 20),
      Number((this.bytes / 2 ** 20).toPrecision(4)),
    ]
    throw new InputError(
      `It takes about ${megabytes} MB to ${purpose}, and ${allowed} MB are allowed.`,
      {
        fix: 'Allow more memory, or ask for fewer modes.',
      },
    )
  }
}

export function svdCost(size: number): number {
  return SVD_COPIES * size * size
}

/** To hold a rows x cols matrix, decompose it, and hold up to as many modes. */
export function wholeCost(rows: number, cols: number, innerProduct?: InnerProduct): number {
  const copies = !innerProduct || innerProduct instanceof Float64Array ? 2 : 5
  return copies * rows * cols + svdCost(Math.min(rows, cols))
}
