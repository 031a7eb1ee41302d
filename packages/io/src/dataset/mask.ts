import { firstNonFinite, type Matrix } from '@subspan/linalg'

const [UNSEEN, PRESENT, MISSING] = [0, 1, 2]

/** A value of a block that breaks the rule, by its position in the block. */
export interface Stray {
  readonly row: number
  readonly column: number
  readonly value: number
  /** Whether other snapshots lack this entry. */
  readonly isMissingElsewhere: boolean
}

/** Learns from the blocks that are read which entries are missing in every snapshot, and puts 0 there. */
export class Mask {
  private readonly status: Uint8Array
  /** Entries that are left out whatever they hold. */
  private dropped?: Int32Array
  private hasMissing = false

  constructor(size: number) {
    this.status = new Uint8Array(size)
  }

  /** Known once every row has been read. */
  missing(): Int32Array {
    const entries: number[] = []
    for (let i = 0; this.hasMissing && i < this.status.length; i++)
      if (this.status[i] === MISSING) entries.push(i)
    return this.dropped ?? Int32Array.from(entries)
  }

  /** Leaves out every entry that any of these whole snapshots lacks. */
  dropAny(blocks: Iterable<Matrix>): void {
    for (const { rows, data } of blocks) {
      for (let k = 0; k < data.length; k++)
        if (Number.isNaN(data[k])) this.status[k % rows] = MISSING
    }
    this.hasMissing = this.status.includes(MISSING)
    this.dropped = this.missing()
  }

  /** Fills the missing entries of a block that starts at this row. */
  apply(block: Matrix, firstRow: number): Stray | undefined {
    const { rows, cols, data } = block
    const status = this.status.subarray(firstRow, firstRow + rows)
    if (!this.hasMissing && firstNonFinite(data) < 0) {
      status.fill(PRESENT)
      return undefined
    }
    this.hasMissing = true
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) {
        const value = data[i + j * rows]
        if (status[i] === UNSEEN) status[i] = Number.isNaN(value) ? MISSING : PRESENT
        const isMissing = status[i] === MISSING
        if (isMissing && (Number.isNaN(value) || this.dropped)) data[i + j * rows] = 0
        else if (isMissing || !Number.isFinite(value))
          return { row: i, column: j, value, isMissingElsewhere: isMissing }
      }
    }
    return undefined
  }
}
