import type { ParameterValues, Registry } from '@subspan/core'
import { type ExecutionOptions, type JobKind, runJobs } from '../jobs'
import { throttledAbortCheck } from '../simulation/abort'
import { describeParameters } from '../simulation/describe'
import type { RomData } from './data'
import type { Prediction } from './prediction'
import { loadRom } from './reduced-model'

interface Rows {
  readonly data: RomData
  readonly points: readonly ParameterValues[]
}

export const PREDICTION_JOB: JobKind<Rows, Prediction[]> = {
  name: 'predict',
  label: ({ points }) => `the rows from ${describeParameters(points[0])}`,
  async run(registry, { data, points }, onProgress, signal) {
    const rom = await loadRom(registry, data)
    try {
      const checkAbort = throttledAbortCheck(signal)
      const predictions: Prediction[] = []
      for (const [row, point] of points.entries()) {
        await checkAbort()
        onProgress(row / points.length)
        // The copy reads the histories and the trust that were put off, while the model is still there.
        predictions.push({ ...rom.predict(point) })
      }
      return predictions
    } finally {
      rom.dispose()
    }
  },
}

/** One prediction for each point, in their order. An executor gets them in even, unbroken shares. */
export async function predictTable(
  registry: Registry,
  data: RomData,
  points: readonly ParameterValues[],
  options: ExecutionOptions = {},
): Promise<Prediction[]> {
  const count = Math.min(options.executor?.concurrency ?? 1, points.length)
  const boundary = (share: number): number => Math.floor((share * points.length) / count)
  const inputs = Array.from({ length: count }, (_, share) => ({
    data,
    points: points.slice(boundary(share), boundary(share + 1)),
  }))
  const shares: Prediction[][] = []
  await runJobs(registry, PREDICTION_JOB, inputs, {
    ...options,
    title: `Reduced model, ${points.length} ${points.length === 1 ? 'run' : 'runs'}`,
    onResult(share, predictions) {
      shares[share] = predictions
    },
  })
  return shares.flat()
}
