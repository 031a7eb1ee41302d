import type { Backend } from '../backend'
import { wasmBackend } from '../wasm/backend'
import { openBlasBackend } from './backend'
import { loadOpenBlas, type OpenBlas } from './library'

/** The environment asks for a back end that cannot be had. */
export class BackendError extends Error {
  override readonly name = 'BackendError'

  constructor(
    message: string,
    readonly fix: string,
  ) {
    super(message)
  }
}

/** By path. A library stays loaded, and a failure is not tried again. */
const attempts = new Map<string | undefined, OpenBlas | Error>()

function attemptLoad(path: string | undefined): OpenBlas | Error {
  let outcome = attempts.get(path)
  try {
    outcome ??= loadOpenBlas(path)
  } catch (error) {
    outcome = error as Error
  }
  attempts.set(path, outcome)
  return outcome
}

/**
 * The back end that `SUBSPAN_BACKEND` names; without it, OpenBLAS if it loads and WebAssembly if
 * not. `SUBSPAN_OPENBLAS` is the path of a library that the system would not find.
 *
 * @throws BackendError if the name is unknown, or OpenBLAS is named and does not load.
 */
export function selectBackend(env: NodeJS.ProcessEnv = process.env): Backend {
  const wanted = env.SUBSPAN_BACKEND?.trim().toLowerCase()
  const path = env.SUBSPAN_OPENBLAS || undefined
  if (wanted === 'wasm') return wasmBackend
  if (wanted && wanted !== 'openblas') {
    throw new BackendError(
      `SUBSPAN_BACKEND is "${env.SUBSPAN_BACKEND}", which is not a back end.`,
      'Set it to wasm or openblas, or leave it unset.',
    )
  }
  const forced = wanted ? attemptLoad(path) : undefined
  if (forced instanceof Error) {
    throw new BackendError(
      `SUBSPAN_BACKEND asks for OpenBLAS, which did not load: ${forced.message.split('\n')[0]}`,
      'Install OpenBLAS and the package koffi, give the path of the library in SUBSPAN_OPENBLAS, or leave SUBSPAN_BACKEND unset.',
    )
  }
  return openBlasBackend(() => {
    const outcome = attemptLoad(path)
    return outcome instanceof Error ? undefined : outcome
  })
}
