/** Lets waiting events run, since one of them may abort, and throws the reason if one has. */
export async function heed(signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return
  await new Promise((resolve) => setTimeout(resolve))
  signal.throwIfAborted()
}
