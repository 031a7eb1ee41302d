import type { BasisMethod, BasisTraining, PartSpec, TrainedBasis } from '@subspan/core'
import { columnRange, type Matrix } from '@subspan/linalg'

/** One decomposition to this depth serves every basis size, and what hyper-reductions add to it. */
const DEPTH = 192
const MOST_KEPT = 2 ** 26

function leading(vectors: Matrix, count: number): Matrix {
  return columnRange(vectors, 0, Math.min(count, vectors.cols))
}

function truncated(basis: TrainedBasis, count: number): TrainedBasis {
  const modes = leading(basis.modes, count)
  return {
    ...basis,
    modes,
    dual: basis.dual === basis.modes ? modes : leading(basis.dual, count),
    extended: (wanted) => leading(basis.modes, Math.max(count, wanted)),
  }
}

type BasisFactory = (spec: PartSpec) => Promise<BasisMethod>

/**
 * Basis methods that decompose each window of the same training runs once, for all sizes. That
 * holds where `modes` is the size of the whole basis, and no stabilizer has a say in it.
 */
export function sharingBases(create: BasisFactory): BasisFactory {
  const known = new Map<string, TrainedBasis>()

  /** Drops the bases that were used longest ago, beyond `MOST_KEPT` numbers. */
  function remember(key: string, basis: TrainedBasis): void {
    known.delete(key)
    known.set(key, basis)
    let kept = [...known.values()].reduce((sum, { modes }) => sum + modes.data.length, 0)
    for (const [oldest, { modes }] of known) {
      if (kept <= MOST_KEPT) break
      known.delete(oldest)
      kept -= modes.data.length
    }
  }

  return async (spec) => {
    const own = await create(spec)
    const { modes } = spec
    if (typeof modes !== 'number') return own
    const deepSpec = { ...spec, modes: DEPTH }
    const deep = await create(deepSpec)
    return {
      maxModes: (model) => own.maxModes(model),
      train(training: BasisTraining) {
        const { model, runs, innerProduct, scaleFields } = training
        if (innerProduct || scaleFields || own.maxModes(model) !== modes) return own.train(training)
        const { times } = runs[0]
        const key = JSON.stringify([deepSpec, model.fields, times[0], times.length])
        const basis = known.get(key) ?? deep.train({ model, runs })
        remember(key, basis)
        return truncated(basis, modes)
      },
    }
  }
}
