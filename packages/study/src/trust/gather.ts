import { type ParameterValues, PROJECTION, type Registry, type TrainingRun } from '@subspan/core'
import { expandPoints } from '../case/points'
import { openRanges } from '../case/range'
import type { Case } from '../case/resolve'
import { pointsOf } from '../case/varied'
import type { RomData } from '../rom/data'
import { loadRom } from '../rom/reduced-model'
import { rangeWarnings } from '../rom/warnings'
import { finishedOnly, pointKey, type RunMaker, secondsOf } from '../runs/maker'
import { allowanceFor, enoughTests } from './budget'
import { type Check, checkRuns, DEFAULT_ACCURACY, type Evidence, type Forecast } from './evidence'
import { type GapModel, gapsAt, widestGaps } from './gaps'
import { departureFrom, hullOf } from './hull'
import { evenPositions } from './sketch'
import { toUnitBox } from './unit-box'

/** The same method at runs that it was trained without. */
export interface Fold {
  readonly seen: readonly ParameterValues[]
  readonly checks: readonly Check[]
}

/** What is at hand to judge a model by, beside its training runs. */
export interface EvidenceSources {
  /** Full runs that have been made already. */
  readonly tests?: readonly TrainingRun[]
  /** Makes more, within the budget. */
  readonly runAt?: RunMaker
  readonly folds?: readonly Fold[]
  readonly forecast?: Forecast['checked']
}

interface Training {
  readonly study: Case
  readonly runs: readonly TrainingRun[]
  readonly gaps: GapModel
}

/** Far from the seeds that cases use for their own points. */
const SEED = 104_729
const CANDIDATES = 64

const lastTime = ({ times }: TrainingRun): number => times[times.length - 1]

/** The points that the model is meant for. Greedy training has looked at all its candidates. */
function coveredPoints({ study, runs }: Training): readonly ParameterValues[] {
  return study.greedy ? study.train : pointsOf(runs)
}

/** The case's own test points if they serve, since they may be cached; then the widest gaps. */
function newPoints(
  { services: { linalg, random } }: Registry,
  data: RomData,
  training: Training,
  known: readonly ParameterValues[],
  count: number,
): ParameterValues[] {
  const hull = hullOf(linalg, coveredPoints(training))
  const taken = new Set(known.map(pointKey))
  const serves = (point: ParameterValues): boolean =>
    !taken.has(pointKey(point)) &&
    rangeWarnings(data, point).length === 0 &&
    !departureFrom(linalg, hull, point)
  const own = training.study.test.filter(serves).slice(0, count)
  if (own.length === count) return own
  const latinHypercube = { count: CANDIDATES, ranges: openRanges(data.training.range) }
  const drawn = expandPoints({ latinHypercube }, known[0], () => random(SEED)).filter(serves)
  const candidates = drawn.length >= count ? drawn : midpoints(data.training.points).filter(serves)
  return [
    ...own,
    ...widestGaps(linalg, training.gaps, [...known, ...own], candidates, count - own.length),
  ]
}

/** Between each run and the next, for runs on a line that no random point would meet. */
function midpoints(points: readonly ParameterValues[]): ParameterValues[] {
  return points.slice(1, CANDIDATES).map((point, k) => {
    const values = Object.entries(point).map(([name, value]) => [
      name,
      (value + points[k][name]) / 2,
    ])
    return Object.fromEntries(values)
  })
}

function forecastOf(
  { case: { rom } }: RomData,
  from: number,
  checked: Forecast['checked'],
): Forecast | undefined {
  const { start, step, steps, steady } = rom.grid
  if (steady || start + steps * step <= from + 1e-3 * step) return undefined
  return { from, ...(checked && { checked }) }
}

/** Measures a trained model on its training runs and on runs that it never saw. */
export async function gatherEvidence(
  registry: Registry,
  data: RomData,
  training: Training,
  { tests = [], runAt, folds = [], forecast }: EvidenceSources,
): Promise<{ evidence: Evidence; seconds: number }> {
  const { linalg, logger, clock } = registry.services
  const { study, runs, gaps } = training
  const trained = new Set(pointsOf(runs).map(pointKey))
  const unseen = tests.filter(({ parameters }) => !trained.has(pointKey(parameters)))
  const later = tests.filter((run) => lastTime(run) > lastTime(runs[0]))
  const enough = enoughTests(gaps.box.names.length, runs.length)
  const wanted = runAt && !study.validation ? Math.max(0, enough - unseen.length) : 0
  const projection = await registry.create(PROJECTION, data.case.rom.projection)
  const allowance = allowanceFor(data, projection, runs, { fullSteps: study.grid.steps, wanted })

  let start = clock()
  const known = pointsOf([...runs, ...unseen])
  const points =
    study.validation ??
    (wanted > 0 ? newPoints(registry, data, training, known, allowance.tests) : [])
  const planning = clock() - start
  const made = runAt ? finishedOnly(logger, await runAt(points)) : []
  const fresh = made.filter((run) => !unseen.includes(run))

  start = clock()
  const rom = await loadRom(registry, data, { oneThread: true })
  try {
    const tested = new Set(pointsOf(tests).map(pointKey))
    const planned = evenPositions(runs.length, allowance.replays)
    // A test at a training point counts as a replay. Data that hold nothing back list every run there.
    const isTested = ({ parameters }: TrainingRun): boolean =>
      !study.data && tested.has(pointKey(parameters))
    const replayed = runs.filter((run, k) => planned.includes(k) || isTested(run))
    const checks = checkRuns(rom, [...unseen, ...fresh])
    const accuracy = study.accuracy ?? DEFAULT_ACCURACY
    const passed = checks.filter(
      ({ worst, parameters }) => worst <= accuracy && rangeWarnings(data, parameters).length === 0,
    )
    const checked = forecast ?? forecastCheck(checkRuns(rom, later), later, lastTime(runs[0]))
    const beyond = forecastOf(data, lastTime(runs[0]), checked)
    const evidence: Evidence = {
      accuracy,
      gaps,
      hull: hullOf(linalg, [...coveredPoints(training), ...pointsOf(passed)]),
      replays: checkRuns(rom, replayed),
      tests: checks,
      leftOut: folds.flatMap(({ seen, checks }) => {
        if (checks.length === 0) return []
        const between = gapsAt(linalg, gaps, pointsOf(checks), toUnitBox(gaps.box, seen))
        return checks.map((check, k) => ({ ...check, gap: between[k] }))
      }),
      ...(beyond ? { forecast: beyond } : checked && { forecastCheck: checked }),
    }
    return { evidence, seconds: planning + secondsOf(fresh) + clock() - start }
  } finally {
    rom.dispose()
  }
}

/** Sums up checks on runs that go on beyond the time `from`. */
export function forecastCheck(
  checks: readonly Check[],
  runs: readonly TrainingRun[],
  from: number,
): Forecast['checked'] {
  if (checks.length === 0) return undefined
  return { length: lastTime(runs[0]) - from, worst: Math.max(...checks.map(({ worst }) => worst)) }
}
