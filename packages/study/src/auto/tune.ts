import {
  HYPERREDUCTION,
  InputError,
  PROJECTION,
  type Registry,
  SURROGATE,
  type TimeGrid,
} from '@subspan/core'
import { type Candidate, modesBeside, SAMPLING, stepsOf } from './candidate'
import { type Catalogue, variantsOf } from './catalogue'
import type { Survey } from './survey'
import type { Trial } from './trials'

/** What the local searches around one method need. */
export interface Tuning {
  readonly registry: Registry
  readonly catalogue: Catalogue
  readonly survey: Survey
  readonly grid: TimeGrid
  isOver(): boolean
  run(candidate: Candidate): Promise<Trial | undefined>
}

/** Changes to a candidate, as alternatives to one another. */
type Move = (
  from: Candidate,
  tuning: Tuning,
) => Partial<Candidate>[] | Promise<Partial<Candidate>[]>

/** Trials for one method. One that is cut off counts as half of them. */
const MOST_REPAIRS = 20
/** A change is kept if it leaves at most this share of the error, or of the time. */
const PROGRESS = { score: 0.8, seconds: 0.93 }

const resize =
  (places: number): Move =>
  (from) => {
    const modes = modesBeside(from.modes, places)
    return modes ? [{ modes }] : []
  }

const resample =
  (places: number): Move =>
  ({ hyperreduction, sampling }) =>
    hyperreduction && SAMPLING[sampling + places] ? [{ sampling: sampling + places }] : []

/** Other windows, with the modes that they need, and with a few more. */
const rewindow =
  (places: number): Move =>
  async ({ basis, windows: current }, { survey }) => {
    const windows = survey.windowCounts[survey.windowCounts.indexOf(current) + places]
    if (!windows) return []
    const { modes } = await survey.fit(basis, windows)
    return [modes, modesBeside(modes, 2) ?? modes].map((each) => ({ windows, modes: each }))
  }

const halveStep: Move = ({ coarseness }, { grid }) =>
  grid.steady || coarseness < 0 ? [] : [{ coarseness: coarseness - 2 }]

/** A step that was lengthened is the first suspect, since no size makes up for it. */
const restoreStep: Move = ({ coarseness }) =>
  coarseness > 0
    ? [{ coarseness: coarseness - 1 }, { coarseness: Math.max(0, coarseness - 2) }]
    : []

const otherBasis =
  (places: number): Move =>
  async (from, { catalogue: { bases }, survey }) => {
    if (places >= bases.length) return []
    const basis = bases[(bases.indexOf(from.basis) + places) % bases.length]
    const { modes } = await survey.fit(basis, from.windows)
    return [{ basis, modes: Math.max(modes, from.modes) }]
  }

const explicitly: Move = (from, { catalogue, grid }) =>
  grid.steady || from.integrator || from.kind === 'surrogate'
    ? []
    : catalogue.explicitIntegrators.slice(-1).map((integrator) => ({ integrator }))

const stabilize: Move = (from, { catalogue }) =>
  from.stabilizer ? [] : catalogue.stabilizers.map((stabilizer) => ({ stabilizer }))

const otherInnerPart: Move = ({ kind, method, hyperreduction: given }, { registry }) => [
  ...variantsOf(registry, kind === 'surrogate' ? SURROGATE : PROJECTION, method).map((variant) => ({
    method: variant,
  })),
  ...(given ? variantsOf(registry, HYPERREDUCTION, given) : []).map((hyperreduction) => ({
    hyperreduction,
  })),
]

const REPAIRS = [
  restoreStep,
  resample(1),
  resize(2),
  explicitly,
  rewindow(1),
  otherInnerPart,
  stabilize,
  otherBasis(1),
  otherBasis(2),
  halveStep,
]
/** For a model that does not finish, a larger basis is the last resort. */
const RESCUES = [
  resample(2),
  stabilize,
  halveStep,
  otherInnerPart,
  otherBasis(1),
  otherBasis(2),
  rewindow(1),
  resize(2),
]
const ECONOMIES = [
  rewindow(1),
  rewindow(-1),
  resize(-1),
  resample(-1),
  otherBasis(1),
  otherBasis(2),
]

/** A move has none if the model refuses the basis that it asks for. */
async function changesBy(
  move: Move,
  from: Candidate,
  tuning: Tuning,
): Promise<Partial<Candidate>[]> {
  try {
    return tuning.isOver() ? [] : await move(from, tuning)
  } catch (error) {
    if (InputError.is(error)) return []
    throw error
  }
}

async function* trialsAround(
  { candidate }: Trial,
  moves: readonly Move[],
  tuning: Tuning,
): AsyncGenerator<Trial> {
  for (const move of moves) {
    for (const change of await changesBy(move, candidate, tuning)) {
      const trial = await tuning.run({ ...candidate, ...change })
      if (trial) yield trial
    }
  }
}

/** Lowers the error, one change at a time, until it reaches the goal or no change helps. */
export async function repair(
  start: Trial,
  tuning: Tuning,
  isHopeless: (trial: Trial) => boolean,
): Promise<Trial> {
  let current = start
  let tried = 0
  while (current.score > 1 && !isHopeless(current)) {
    const before = current
    const moves = Number.isFinite(current.score) ? REPAIRS : RESCUES
    for await (const trial of trialsAround(current, moves, tuning)) {
      if (trial.score <= 1 || trial.score < PROGRESS.score * current.score) current = trial
      tried += trial.summary.status === 'cut off' ? MOST_REPAIRS / 2 : 1
      if (tried >= MOST_REPAIRS) return current
      if (current !== before) break
    }
    if (current === before) break
  }
  return current
}

function beats(trial: Trial, rival: Trial): boolean {
  return trial.score <= 1 && trial.seconds < PROGRESS.seconds * rival.seconds
}

/** As a surrogate may ignore the integrator and its step. Their times then differ by noise alone. */
function ignoresChange(trial: Trial, before: Trial): boolean {
  return trial.score === before.score && trial.recipe !== before.recipe
}

/** Lengthens the step in bold strides, then in small ones. A miss may be made up by more modes. */
async function lengthenStep(start: Trial, tuning: Tuning): Promise<Trial> {
  let current = start
  for (const stride of [4, 2, 1]) {
    for (;;) {
      const { candidate } = current
      const next = { ...candidate, coarseness: candidate.coarseness + stride }
      if (stepsOf(next, tuning.grid) === stepsOf(candidate, tuning.grid)) break
      let trial = await tuning.run(next)
      if (trial && ignoresChange(trial, current)) return current
      const modes = modesBeside(next.modes, 1)
      if (modes && trial && trial.score > 1 && trial.score < 1.5)
        trial = await tuning.run({ ...next, modes })
      if (!trial || !beats(trial, current)) break
      current = trial
    }
  }
  return current
}

/** The same model under another scheme, with a step short enough, unless that is slower than `rival`. */
async function under(integrator: string, rival: Trial, tuning: Tuning): Promise<Trial | undefined> {
  const { candidate } = rival
  for (const halvings of [0, 1, 2]) {
    const coarseness = candidate.coarseness - 2 * halvings
    const trial = await tuning.run({ ...candidate, integrator, coarseness })
    if (!trial || trial.score <= 1) return trial
    if (1.5 * trial.seconds > rival.seconds) break
  }
  return undefined
}

/** Each explicit scheme at its own longest step. */
async function changeIntegrator(start: Trial, tuning: Tuning): Promise<Trial> {
  let best = start
  for (const integrator of tuning.catalogue.explicitIntegrators) {
    const trial = await under(integrator, best, tuning)
    if (!trial) continue
    if (ignoresChange(trial, best)) break
    const tuned = await lengthenStep(trial, tuning)
    if (beats(tuned, best)) best = tuned
  }
  return best
}

/** Shrinks the basis and the sample while the goal is still reached. */
async function economize(start: Trial, tuning: Tuning): Promise<Trial> {
  for await (const trial of trialsAround(start, ECONOMIES, tuning))
    if (beats(trial, start)) return economize(trial, tuning)
  return start
}

/** Makes a model that reaches the goal faster. */
export async function speedUp(start: Trial, tuning: Tuning): Promise<Trial> {
  if (tuning.grid.steady) return economize(start, tuning)
  const stepped = await changeIntegrator(await lengthenStep(start, tuning), tuning)
  const lean = await economize(stepped, tuning)
  return lean === stepped ? lean : lengthenStep(lean, tuning)
}
