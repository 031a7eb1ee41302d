/** Lets waiting events run, since one of them may abort, and throws the reason if one has. */
export async function throwIfAborted(signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return
  await new Promise((resolve) => setTimeout(resolve))
  signal.throwIfAborted()
}

const MILLISECONDS_BETWEEN_PAUSES = 50

/** `throwIfAborted` for a loop of short steps, which a pause at each would slow down. */
export function throttledAbortCheck(signal: AbortSignal | undefined): () => Promise<void> {
  let due = 0
  return async () => {
    if (!signal || performance.now() < due) return
    await throwIfAborted(signal)
    due = performance.now() + MILLISECONDS_BETWEEN_PAUSES
  }
}
