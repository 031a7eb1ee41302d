/** One figure that we compute, beside what it is held to. */
export interface Check {
  readonly name: string
  /** The paper's figure. */
  readonly published: number | null
  /** The value from an independent calculation or an exact solution. */
  readonly reference: number | null
  /** Null if the run that gives it did not finish. */
  readonly computed: number | null
  readonly criterion: string
  readonly status: 'pass' | 'fail' | 'differs'
  /** Why a published figure does not reproduce. */
  readonly reason?: string
}

export interface Figures {
  readonly published?: number
  readonly reference?: number
  /** Marks the published figure as known not to reproduce. The criterion still has to hold. */
  readonly differs?: string
}

/** Any criterion on a computed value. A missing or NaN value fails. */
export function holds(
  name: string,
  computed: number | null,
  criterion: string,
  test: (value: number) => boolean,
  figures: Figures = {},
): Check {
  const { published = null, reference = null, differs } = figures
  const passed = computed !== null && !Number.isNaN(computed) && test(computed)
  const status = passed ? (differs ? 'differs' : 'pass') : 'fail'
  return {
    name,
    published,
    reference,
    computed,
    criterion,
    status,
    ...(differs && { reason: differs }),
  }
}

/** Within a relative tolerance of the reference or, without one, of the published figure. */
export function near(
  name: string,
  computed: number | null,
  tolerance: number,
  figures: Figures,
): Check {
  const target = figures.reference ?? figures.published ?? Number.NaN
  const margin =
    tolerance >= 1e-3 ? `${Number((100 * tolerance).toPrecision(3))}%` : tolerance.toExponential()
  const criterion = `within ${margin} of ${figures.reference === undefined ? 'published' : 'reference'}`
  return holds(
    name,
    computed,
    criterion,
    (value) => Math.abs(value - target) <= tolerance * Math.abs(target),
    figures,
  )
}

/** Between the reference divided by `factor` and multiplied by it. */
export function withinFactor(
  name: string,
  computed: number | null,
  factor: number,
  figures: Figures & { readonly reference: number },
): Check {
  const { reference } = figures
  const test = (value: number): boolean =>
    value >= reference / factor && value <= reference * factor
  return holds(name, computed, `within a factor ${factor} of reference`, test, figures)
}

export function atMost(
  name: string,
  computed: number | null,
  limit: number,
  figures?: Figures,
): Check {
  return holds(
    name,
    computed,
    `at most ${Number(limit.toPrecision(4))}`,
    (value) => value <= limit,
    figures,
  )
}

export function atLeast(
  name: string,
  computed: number | null,
  limit: number,
  figures?: Figures,
): Check {
  return holds(
    name,
    computed,
    `at least ${Number(limit.toPrecision(4))}`,
    (value) => value >= limit,
    figures,
  )
}

/** A published figure that does not reproduce, where nothing else says what ours should be. */
export function differs(
  name: string,
  computed: number | null,
  published: number | null,
  reason: string,
): Check {
  return {
    name,
    published,
    reference: null,
    computed,
    criterion: 'none',
    status: 'differs',
    reason,
  }
}
