import type { Logger } from '@subspan/core'

export const SILENT: Logger = { note: () => undefined, warn: () => undefined }
