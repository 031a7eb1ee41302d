import type { Logger } from '@subspan/core'

/** Says each thing once, however many files give cause. */
export function withoutRepeats(logger: Logger): Logger {
  const said = new Set<string>()
  const once = (say: (text: string) => void) => (text: string) => {
    if (!said.has(text)) say(text)
    said.add(text)
  }
  return { note: once((text) => logger.note(text)), warn: once((text) => logger.warn(text)) }
}
