import { addScaled } from '@subspan/linalg'

/** How many steps a state between two is interpolated from. */
const STENCIL = 10

/** The states that a map visits, of which the last few are kept. */
export class Orbit {
  private readonly recent: Float64Array[]
  private reached = 0

  constructor(
    start: Float64Array,
    private readonly apply: (state: Float64Array, out: Float64Array) => void,
    /** A number of steps that is this close to a whole one is that. */
    private readonly slack: number,
  ) {
    this.recent = Array.from({ length: STENCIL }, () => start.slice())
  }

  /** The state after a number of steps that never falls. Between whole ones it is a Lagrange polynomial. */
  stateAfter(steps: number, out: Float64Array): void {
    const whole = Math.round(steps)
    if (Math.abs(steps - whole) <= this.slack) {
      out.set(this.visit(whole))
      return
    }
    const first = Math.max(0, Math.ceil(steps) - STENCIL / 2)
    out.fill(0)
    for (let k = first; k < first + STENCIL; k++) {
      let weight = 1
      for (let m = first; m < first + STENCIL; m++) if (m !== k) weight *= (steps - m) / (k - m)
      addScaled(out, weight, this.visit(k))
    }
  }

  private visit(step: number): Float64Array {
    const { recent } = this
    for (; this.reached < step; this.reached++)
      this.apply(recent[this.reached % STENCIL], recent[(this.reached + 1) % STENCIL])
    return recent[step % STENCIL]
  }
}
