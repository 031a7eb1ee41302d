// Greedy samplers of a factored residual basis: Algorithms 1 to 3.
import {
  type Backend,
  column,
  columnRange,
  dot,
  type Matrix,
  matrix,
  selectRows,
  solve,
} from '@subspan/linalg'
import {
  countUpTo,
  type Entries,
  expand,
  onEntries,
  onLevels,
  overlap,
  type SpaceTimeBasis,
} from '../factors'

export type SamplerOrder = 'steps-first' | 'rows-first' | 'entries'

/** Keeps a fit on too few samples solvable, and close to the one of least norm. */
const RIDGE = 1e-13

/** One way of choosing among items: rows, steps or entries. */
interface Search {
  /** The Gram matrix of the vectors over the samples that these new items add. */
  gramOf(items: Int32Array): Matrix
  /** The squared error of each item, from the error's coordinates at each level. */
  scores(error: Matrix, spatial: Matrix): Float64Array
}

/** Chooses `rowCount` times `stepCount` entries. */
export function sampleEntries(
  linalg: Backend,
  basis: SpaceTimeBasis,
  order: SamplerOrder,
  rowCount: number,
  stepCount: number,
): Entries {
  if (order === 'entries') return chooseEntries(linalg, basis, rowCount * stepCount)
  if (order === 'steps-first') {
    const steps = chooseSteps(linalg, basis, countUpTo(basis.spatial.rows), stepCount)
    return product(chooseRows(linalg, basis, steps, rowCount), steps)
  }
  const rows = chooseRows(linalg, basis, countUpTo(basis.temporal.rows - 1, 1), rowCount)
  return product(rows, chooseSteps(linalg, basis, rows, stepCount))
}

export function product(rows: Int32Array, steps: Int32Array): Entries {
  const all = countUpTo(rows.length * steps.length)
  return {
    rows: all.map((i) => rows[i % rows.length]),
    steps: all.map((i) => steps[Math.floor(i / rows.length)]),
  }
}

/** With fewer picks than vectors, only the first vectors get any. */
function leading(basis: SpaceTimeBasis, count: number): SpaceTimeBasis {
  const [space, time] = [basis.space.subarray(0, count), basis.time.subarray(0, count)]
  return {
    spatial: columnRange(basis.spatial, 0, Math.max(...space) + 1),
    temporal: columnRange(basis.temporal, 0, Math.max(...time) + 1),
    space,
    time,
  }
}

function productGram(
  linalg: Backend,
  basis: SpaceTimeBasis,
  rows: Int32Array,
  steps: Int32Array,
): Matrix {
  const sampled = { ...onLevels(basis, steps), spatial: selectRows(basis.spatial, rows) }
  return overlap(linalg, sampled, sampled)
}

/** Algorithm 2. */
function chooseSteps(
  linalg: Backend,
  whole: SpaceTimeBasis,
  rows: Int32Array,
  count: number,
): Int32Array {
  const basis = leading(whole, count)
  const { r } = linalg.qr(basis.spatial)
  const toStep = (item: number): number => item + 1
  // A triangular factor has the inner products of the rows, at no cost in their number.
  const onRows = { ...basis, spatial: linalg.qr(selectRows(basis.spatial, rows)).r }
  return chooseGreedily(linalg, basis, count, {
    gramOf: (items) =>
      productGram(linalg, onRows, countUpTo(onRows.spatial.rows), items.map(toStep)),
    scores(error) {
      const turned = linalg.multiply(r, error)
      return Float64Array.from({ length: error.cols - 1 }, (_, item) => {
        const level = column(turned, toStep(item))
        return dot(level, level)
      })
    },
  }).map(toStep)
}

/** Algorithm 3. */
function chooseRows(
  linalg: Backend,
  whole: SpaceTimeBasis,
  steps: Int32Array,
  count: number,
): Int32Array {
  const basis = leading(whole, count)
  return chooseGreedily(linalg, basis, count, {
    gramOf: (rows) => productGram(linalg, basis, rows, steps),
    scores(error, spatial) {
      const { data } = linalg.multiply(spatial, linalg.multiply(error, error, { transposeB: true }))
      const scores = new Float64Array(spatial.rows)
      for (let k = 0; k < data.length; k++) scores[k % spatial.rows] += data[k] * spatial.data[k]
      return scores
    },
  })
}

/** Algorithm 1. */
function chooseEntries(linalg: Backend, whole: SpaceTimeBasis, count: number): Entries {
  const basis = leading(whole, count)
  const size = basis.spatial.rows
  const entriesOf = (items: Int32Array): Entries => ({
    rows: items.map((item) => item % size),
    steps: items.map((item) => 1 + Math.floor(item / size)),
  })
  const chosen = chooseGreedily(linalg, basis, count, {
    gramOf(items) {
      const sampled = onEntries(basis, entriesOf(items))
      return linalg.multiply(sampled, sampled, { transposeA: true })
    },
    scores(error, spatial) {
      const { data } = linalg.multiply(spatial, columnRange(error, 1, error.cols))
      for (let i = 0; i < data.length; i++) data[i] *= data[i]
      return data
    },
  })
  return entriesOf(chosen)
}

/** Shares the picks among the vectors; each takes the items where those before it fit it worst. */
function chooseGreedily(
  linalg: Backend,
  basis: SpaceTimeBasis,
  count: number,
  search: Search,
): Int32Array {
  const vectors = basis.space.length
  const gram = matrix(vectors, vectors)
  const origin = new Float64Array(basis.spatial.cols)
  const error = matrix(origin.length, basis.temporal.rows)
  const chosen: number[] = []
  for (let vector = 0; vector < vectors; vector++) {
    expand(basis, errorWeights(linalg, gram, vector), origin, error)
    const scores = search.scores(error, basis.spatial)
    for (const item of chosen) scores[item] = Number.NEGATIVE_INFINITY
    const picks = Math.floor(count / vectors) + (vector < count % vectors ? 1 : 0)
    const items = Int32Array.from({ length: picks }, () => takeLargest(scores))
    chosen.push(...items)
    const added = search.gramOf(items).data
    for (let k = 0; k < added.length; k++) gram.data[k] += added[k]
  }
  return Int32Array.from(chosen).sort()
}

/** The combination of vectors that is one of them, less its gappy fit by those before it. */
function errorWeights(linalg: Backend, gram: Matrix, vector: number): Float64Array {
  const weights = new Float64Array(vector + 1).fill(1)
  if (vector === 0) return weights
  const block = selectRows(columnRange(gram, 0, vector + 1), countUpTo(vector))
  const largest = block.data.reduce((most, value) => Math.max(most, value), Number.EPSILON ** 2)
  for (let k = 0; k < vector; k++) block.data[k + k * vector] += RIDGE * largest
  const fit = solve(linalg, columnRange(block, 0, vector), columnRange(block, vector, vector + 1))
  weights.set(fit.data.map((value) => -value))
  return weights
}

function takeLargest(scores: Float64Array): number {
  let best = 0
  for (let i = 1; i < scores.length; i++) if (scores[i] > scores[best]) best = i
  scores[best] = Number.NEGATIVE_INFINITY
  return best
}
