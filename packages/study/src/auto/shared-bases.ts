import {
  BASIS,
  type BasisMethod,
  type BasisTraining,
  type Kind,
  type Part,
  type PartSpec,
  type Registry,
  type Spectrum,
  type TrainedBasis,
} from '@subspan/core'
import { column, columnRange, fromColumns, type Matrix } from '@subspan/linalg'

/** One decomposition to this depth serves every basis size, and what hyper-reductions add to it. */
const DEPTH = 192
const MOST_KEPT = 2 ** 26

/** The first `count` columns of each block that was decomposed, such as a field. */
function leading(vectors: Matrix, spectra: readonly Spectrum[], count: number): Matrix {
  if (spectra.length === 1) return columnRange(vectors, 0, Math.min(count, vectors.cols))
  let next = 0
  const columns = spectra.flatMap(({ kept }) => {
    const first = next
    next += kept
    return Array.from({ length: Math.min(count, kept) }, (_, j) => column(vectors, first + j))
  })
  return fromColumns(columns)
}

function truncated(basis: TrainedBasis, count: number): TrainedBasis {
  const { spectra } = basis
  const modes = leading(basis.modes, spectra, count)
  return {
    ...basis,
    modes,
    dual: basis.dual === basis.modes ? modes : leading(basis.dual, spectra, count),
    spectra: spectra.map((spectrum) => ({ ...spectrum, kept: Math.min(count, spectrum.kept) })),
    extended: (wanted) => leading(basis.modes, spectra, Math.max(count, wanted)),
  }
}

type BasisFactory = (spec: PartSpec) => Promise<BasisMethod>

/**
 * Basis methods that decompose each window of the same training runs once, for all sizes. That
 * holds where the spectra account for every mode, and no stabilizer has a say in the basis.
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
    if (typeof modes !== 'number' || modes > DEPTH) return own
    const deepSpec = { ...spec, modes: DEPTH }
    const deep = await create(deepSpec)
    return {
      maxModes: (model) => own.maxModes(model),
      train(training: BasisTraining) {
        const { model, runs, innerProduct, scaleFields } = training
        if (innerProduct || scaleFields) return own.train(training)
        const { times } = runs[0]
        const key = JSON.stringify([deepSpec, model.fields, times[0], times.length])
        const basis = known.get(key) ?? deep.train({ model, runs })
        remember(key, basis)
        const { spectra } = basis
        if (spectra.reduce((sum, { kept }) => sum + kept, 0) !== basis.modes.cols)
          return own.train(training)
        const cut = truncated(basis, modes)
        if (spectra.length === 1) return cut
        // How further modes are drawn from several blocks is the method's own affair.
        return { ...cut, extended: (count) => own.train(training).extended(count) }
      },
    }
  }
}

/** Makes a registry of one's own share its decompositions. It must then see one set of training runs only. */
export function shareBases(registry: Registry): Registry {
  const { create } = registry
  const createBasis = sharingBases((spec) => create(BASIS, spec))

  async function createShared<T>(kind: Kind<T>, part: Part): Promise<T> {
    if (kind.name !== BASIS.name) return create(kind, part)
    return (await createBasis(registry.resolve(kind, part))) as T
  }

  // In place, so that parts which ask their services for others get the shared ones too.
  return Object.assign(registry, { create: createShared })
}
