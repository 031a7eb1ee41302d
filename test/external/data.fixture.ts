import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe } from 'vitest'

const ROOT =
  process.env.SUBSPAN_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url))

/** The path of a third-party sample file. These are not part of the repository. */
export const dataFile = (...names) => join(ROOT, ...names)

/** `describe`, reported as skipped where the sample files are absent. */
export const describeWithData = describe.skipIf(!existsSync(ROOT))
