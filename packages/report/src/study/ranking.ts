import type { RunSummary, StudyResult } from '@subspan/study'
import type { RomResult } from './shapes'

/** A reduced model over all test points. */
export interface Standing {
  readonly rom: RomResult
  /** Its place in the study, which is also its colour. */
  readonly index: number
  readonly failures: number
  /** The largest `error.worst` over the test points; null unless every run finished. */
  readonly error: number | null
  /** The field that has it. A result of the first release has none, and gives `relative` in its place. */
  readonly field?: string
  readonly relative: number | null
  /** The same of plain interpolation; null where every test is a training run. */
  readonly baseline: number | null
  readonly projection: number
  /** Means over the test points, and their ratio. */
  readonly online: number
  readonly full: number
  readonly states: number
  readonly speedup: number | null
  /** After how many answers training has paid for itself, if ever. */
  readonly breakEven: number | null
}

export function worstOf({ error }: RunSummary): number | null {
  return error.worst ?? error.relative
}

/** Null at a training run, where interpolation is exact. */
export function baselineOf({ baseline }: Partial<RunSummary>): number | null {
  return baseline && baseline.method !== 'training run' ? baseline.worst : null
}

export function standings({ roms }: StudyResult): Standing[] {
  return roms.map((rom, index) => {
    const runs = rom.runs.map(({ summary }) => summary)
    const failures = runs.filter(({ status }) => status !== 'ok').length
    const mean = (part: keyof RunSummary['seconds']): number =>
      runs.reduce((sum, { seconds }) => sum + (seconds[part] ?? 0), 0) / runs.length
    const finished = failures === 0 && runs.length > 0
    const worst = Math.max(...runs.map((run) => worstOf(run) ?? 0))
    const baselines = runs.flatMap((run) => baselineOf(run) ?? [])
    const saved = mean('full') - mean('online')
    return {
      rom,
      index,
      failures,
      error: finished ? worst : null,
      field:
        runs.find(({ error }) => finished && error.worst === worst)?.error.worstField ?? undefined,
      relative: finished ? Math.max(...runs.map(({ error }) => error.relative ?? 0)) : null,
      baseline: baselines.length > 0 ? Math.max(...baselines) : null,
      projection: Math.max(0, ...runs.map(({ error }) => error.projection)),
      online: mean('online'),
      full: mean('full'),
      states: mean('states'),
      breakEven:
        finished && saved > 0 ? Math.ceil((mean('offline') + mean('evidence')) / saved) : null,
      speedup: finished && mean('full') > 0 ? mean('full') / mean('online') : null,
    }
  })
}

const GOOD_ERROR = 0.01

export function bestStanding(all: readonly Standing[]): Standing | undefined {
  const enough = Math.max(GOOD_ERROR, 2 * Math.min(...all.map(({ error }) => error ?? Infinity)))
  const candidates = all.filter(({ error }) => error !== null && error <= enough)
  return candidates.sort((a, b) => a.online - b.online)[0]
}

/**
 * The name of the fastest model that finished every test with a worst error under 1%, or within twice
 * the smallest. Undefined if none finished them all.
 */
export function bestRom(result: StudyResult): string | undefined {
  return bestStanding(standings(result))?.rom.name
}
