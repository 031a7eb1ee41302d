import type { Candidate } from './candidate'

interface Tally {
  failed: number
  finished: number
}

/** After so many failures and no success, more of the same are not tried. */
const MOST = { ofMethod: 3, ofProjection: 6, ofStabilizer: 3 }

function methodKey({ method, hyperreduction, stabilizer }: Candidate): string {
  return JSON.stringify([method.use, hyperreduction?.use, stabilizer])
}

function projectionKey({ method, stabilizer }: Candidate): string {
  return JSON.stringify([method.use, stabilizer])
}

/** What a failure at the first step depends on, whichever equations are then solved. */
function startKey({
  basis,
  modes,
  windows,
  stabilizer,
  coarseness,
  integrator,
}: Candidate): string {
  return JSON.stringify([basis, modes, windows, stabilizer, coarseness, integrator])
}

/** Remembers which candidates diverged, so that the budget is not spent on their near-copies. */
export class Failures {
  private readonly tallies = new Map<string, Tally>()

  /** @param step - At which it failed; undefined if it finished. */
  record(candidate: Candidate, step?: number): void {
    const keys = [methodKey(candidate), projectionKey(candidate)]
    if (step === undefined || step <= 1) keys.push(startKey(candidate))
    for (const key of keys) {
      const tally = this.tallies.get(key) ?? { failed: 0, finished: 0 }
      tally[step === undefined ? 'finished' : 'failed']++
      this.tallies.set(key, tally)
    }
  }

  isNearCopy(candidate: Candidate): boolean {
    if (candidate.kind === 'surrogate') return this.isSpent(methodKey(candidate), MOST.ofMethod)
    if (this.isSpent(startKey(candidate), 2) || this.isSpent(methodKey(candidate), MOST.ofMethod))
      return true
    if (candidate.stabilizer) return this.isSpent(projectionKey(candidate), MOST.ofStabilizer)
    // Each hyper-reduction has one try, since one may hold where all the others fail.
    return (
      this.tallies.has(methodKey(candidate)) &&
      this.isSpent(projectionKey(candidate), MOST.ofProjection)
    )
  }

  private isSpent(key: string, most: number): boolean {
    const tally = this.tallies.get(key)
    return tally !== undefined && tally.finished === 0 && tally.failed >= most
  }
}
