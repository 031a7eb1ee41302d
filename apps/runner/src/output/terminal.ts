import type { Logger, Progress } from '@subspan/core'
import type { SingleBar } from 'cli-progress'
import type { CommonFlags } from '../flags'
import { stderr } from './streams'
import { printable } from './table'

const BAR_STEPS = 1000

/** Warnings, notes and progress, all on stderr. Bars appear on a terminal only. */
export async function createTerminal({
  quiet,
}: CommonFlags): Promise<{ logger: Logger; progress: Progress }> {
  const bars = !quiet && stderr.isTerminal ? (await import('cli-progress')).default : undefined
  const said = new Set<string>()
  let active: SingleBar | undefined

  function say(line: string): void {
    // Indented lines, such as the end of a log, cannot pass for messages of their own.
    const text = line
      .split(/\n(?= {4})/)
      .map(printable)
      .join('\n')
    stderr.write(`${active ? '\r\x1b[K' : ''}${text}\n`)
  }

  function sayOnce(line: string): void {
    if (!said.has(line)) say(line)
    said.add(line)
  }

  return {
    logger: {
      warn: (message) => sayOnce(`warning: ${message}`),
      note: (message) => (quiet ? undefined : sayOnce(message)),
    },
    progress: {
      start(label) {
        if (!bars || active) {
          if (!quiet && !active) say(`${label}...`)
          return { update: () => undefined, finish: () => undefined }
        }
        const bar = new bars.SingleBar(
          {
            format: '{bar} {percentage}%  {label}',
            barsize: 30,
            clearOnComplete: true,
            forceRedraw: true,
            linewrap: null,
          },
          bars.Presets.shades_classic,
        )
        bar.start(BAR_STEPS, 0, { label: printable(label) })
        active = bar
        return {
          update: (share) => bar.update(Math.floor(share * BAR_STEPS)),
          finish() {
            bar.stop()
            active = undefined
          },
        }
      },
    },
  }
}
