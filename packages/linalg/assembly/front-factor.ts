// Partial LU of one frontal matrix: size x size, column-major, followed by four spare columns.
import { forwardSubstitute } from './front-solve'
import { updateTrailing } from './front-update'
import { at, swap } from './vector'

/** Pivots between updates of the trailing matrix. */
const PANEL: i32 = 32

function swapLabels(labels: usize, i: i32, j: i32): void {
  const first = labels + ((i as usize) << 2)
  const second = labels + ((j as usize) << 2)
  const kept = load<i32>(first)
  store<i32>(first, load<i32>(second))
  store<i32>(second, kept)
}

function largestMagnitude(count: i32, x: usize): f64 {
  let pair = f64x2.splat(0)
  let i = 0
  for (; i + 2 <= count; i += 2) pair = f64x2.pmax(pair, f64x2.abs(v128.load(at(x, i))))
  if (i < count) pair = f64x2.pmax(pair, f64x2.abs(v128.load64_splat(at(x, i))))
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1))
}

/** The first row from `diagonal` on that is near the best, which spares most row swaps. */
function choosePivot(diagonal: i32, summed: i32, column: usize): i32 {
  const enough = 0.5 * largestMagnitude(summed - diagonal, at(column, diagonal))
  let row = diagonal
  while (abs(load<f64>(at(column, row))) < enough) row++
  return row
}

/**
 * Eliminates as many of the first `summed` rows and columns as have a pivot of at least `threshold`
 * times the largest entry of its column, and moves them to the top left. Returns their number, or
 * -1 if a column has no entry above its own value in `floors`.
 *
 * @param labels - The int32 row numbers, then the column numbers; swapped along with the entries.
 * @param weakest - Holds the least such ratio of any pivot so far.
 * @param scratch - Room for 65 (size + 4) numbers.
 */
export function factorFront(
  size: i32,
  summed: i32,
  front: usize,
  labels: usize,
  threshold: f64,
  floors: usize,
  weakest: usize,
  scratch: usize,
): i32 {
  const columnLabels = labels + ((size as usize) << 2)
  let done = 0
  let candidates = summed
  let doneAtLastRetry = 0
  while (done < candidates) {
    const start = done
    const corner = at(front, start * size + start)
    while (done < candidates && done < start + PANEL) {
      // A column is brought up to date in a copy, so that it can be put off unchanged.
      const column = at(front, done * size)
      copyScaled(size - start, 1, at(column, start), at(scratch, start))
      forwardSubstitute(size - start, done - start, corner, size, at(scratch, start))
      const largest = largestMagnitude(size - done, at(scratch, done))
      const label = load<i32>(columnLabels + ((done as usize) << 2))
      if (!(largest > load<f64>(at(floors, label)) && isFinite(largest))) return -1
      const row = choosePivot(done, summed, scratch)
      const pivot = load<f64>(at(scratch, row))
      if (!(abs(pivot) >= threshold * largest)) {
        candidates--
        swap(size, column, at(front, candidates * size), 1)
        swapLabels(columnLabels, done, candidates)
        continue
      }
      store<f64>(weakest, min(load<f64>(weakest), abs(pivot) / largest))
      if (row !== done) {
        swap(size, at(front, done), at(front, row), size)
        swap(1, at(scratch, done), at(scratch, row), 1)
        swapLabels(labels, done, row)
      }
      done++
      for (let i = start; i < done; i++) store<f64>(at(column, i), load<f64>(at(scratch, i)))
      copyScaled(size - done, 1 / pivot, at(scratch, done), at(column, done))
    }
    if (done > start) updateTrailing(size - done, done - start, corner, size, scratch)
    if (done === candidates && done > doneAtLastRetry) {
      // The eliminations since may have given the columns that were put off a pivot.
      doneAtLastRetry = done
      candidates = summed
    }
  }
  return done
}

function copyScaled(count: i32, factor: f64, x: usize, y: usize): void {
  const factors = f64x2.splat(factor)
  let i = 0
  for (; i + 2 <= count; i += 2) v128.store(at(y, i), f64x2.mul(factors, v128.load(at(x, i))))
  if (i < count) store<f64>(at(y, i), factor * load<f64>(at(x, i)))
}
