// Moves blocks between frontal matrices.
import { at } from './vector'

/** front[places[i], places[j]] += block[i, j]; the places are int32. */
export function extendAdd(order: i32, block: usize, places: usize, size: i32, front: usize): void {
  const end = places + ((order as usize) << 2)
  let entry = block
  for (let col = places; col < end; col += 4) {
    const column = at(front, load<i32>(col) * size)
    for (let row = places; row < end; row += 4) {
      const target = at(column, load<i32>(row))
      store<f64>(target, load<f64>(target) + load<f64>(entry))
      entry += 8
    }
  }
}

/** Safe where the two overlap, if the target comes first. */
function copyForward(count: i32, from: usize, to: usize): void {
  let i = 0
  for (; i + 2 <= count; i += 2) v128.store(at(to, i), v128.load(at(from, i)))
  if (i < count) store<f64>(at(to, i), load<f64>(at(from, i)))
}

/** Moves the Schur complement of a factored front to `block`, and closes the gaps that it leaves. */
export function splitFront(size: i32, pivots: i32, front: usize, block: usize): void {
  const order = size - pivots
  const upper = at(front, size * pivots)
  for (let j = 0; j < order; j++) {
    const column = at(upper, j * size)
    copyForward(order, at(column, pivots), at(block, j * order))
    copyForward(pivots, column, at(upper, j * pivots))
  }
}
