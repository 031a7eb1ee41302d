import {
  type GappyFit,
  type Model,
  SAMPLER,
  SAMPLING,
  type SampleRequest,
  type Services,
  withinKey,
} from '@subspan/core'
import { type Backend, type Matrix, pseudoInverse, selectRows } from '@subspan/linalg'
import * as z from 'zod'

export const wholeCells = z
  .boolean()
  .default(true)
  .describe('Each sample brings the other equations of its cell or node, beyond `samples`.')

/** The options of every method that has a sampler. */
export const samplingOptions = {
  sampler: SAMPLER.part.default('greedy').describe('How the rows are chosen.'),
  wholeCells,
}

export interface RowChooser {
  /** How many vectors of a decomposition the sampler reads. */
  vectorsRead(modes: number, samples: number): number
  /** In rising order. */
  choose(model: Model, request: SampleRequest): Int32Array
}

export async function rowChooser(
  settings: z.output<z.ZodObject<typeof samplingOptions>>,
  { registry }: Services,
): Promise<RowChooser> {
  const sampler = await withinKey(['sampler'], () => registry.create(SAMPLER, settings.sampler))
  return {
    vectorsRead: (modes, samples) => (sampler.looksAhead ? Math.max(modes, samples) : modes),
    choose(model, request) {
      const picked = Array.from(sampler.select(request))
      const rows = settings.wholeCells ? picked.flatMap((row) => cellOf(model, row)) : picked
      return Int32Array.from(new Set(rows)).sort()
    },
  }
}

/** A row and its companions. */
export function cellOf(model: Model, row: number): number[] {
  return [...new Set([row, ...(SAMPLING.require(model).companions?.(row) ?? [])])]
}

/** Everson and Sirovich's gappy fit: v is close to U U[rows]^+ v[rows]. */
export function gappyFit(linalg: Backend, basis: Matrix, rows: Int32Array): GappyFit {
  return { basis, fit: pseudoInverse(linalg, selectRows(basis, rows)) }
}
