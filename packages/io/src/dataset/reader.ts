import type { DatasetReader, Provider } from '@subspan/core'
import * as z from 'zod'

const options = z.strictObject({})

export const fileDataset: Provider<DatasetReader, typeof options> = {
  id: 'files',
  summary: 'Assembles snapshot files, and tables of parameters and times, into runs.',
  options,
  create: (_options, { logger }) => ({
    read: async (request, open, defaultTimes) =>
      (await import('./read')).readDataset(logger, request, open, defaultTimes),
  }),
}
