import type { DatasetReader, Provider } from '@subspan/core'
import * as z from 'zod'
import { withoutRepeats } from './once'

const options = z.strictObject({})

export const fileDataset: Provider<DatasetReader, typeof options> = {
  id: 'files',
  summary: 'Assembles snapshot files, and tables of parameters and times, into runs.',
  options,
  create(_options, services) {
    const logger = withoutRepeats(services.logger)
    return {
      read: async (...request) => (await import('./read')).readDataset(logger, ...request),
      readFolders: async (...request) => (await import('./read')).readFolders(logger, ...request),
    }
  },
}
