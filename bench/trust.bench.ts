// Whether `trust` holds the true error at fresh points, and what its evidence costs. The projections
// are trained as by `subspan train`, and the fits see the training runs alone.
import type { ParameterValues, Registry } from '@subspan/core'
import { columnsOf, fromColumns } from '@subspan/linalg'
import { selectBackend } from '@subspan/linalg/node'
import {
  type Case,
  compare,
  fitRom,
  loadRom,
  type RomData,
  runStudy,
  simulateCase,
  type Trust,
} from '@subspan/study'
import { openCase } from '@subspan/study/node'
import { median, report } from './measure'
import { quietRegistry } from './online-setup'
import { TRUST_CASES, type TrustCase } from './trust-cases'

const POINTS = 20
const SEED = Number(process.env.SUBSPAN_TRUST_SEED ?? 1)
const registry: Registry = quietRegistry(selectBackend())

interface Answer {
  readonly trust: Trust
  readonly error: number
  readonly accuracy: number
}

/** The model, and the time of its evidence over the rest of its offline time. */
async function train(study: Case, { rom }: TrustCase): Promise<{ data: RomData; cost?: number }> {
  // A test at a training point is no evidence, so training has to find its own.
  const untested = { ...study, test: study.train.slice(0, 1) }
  if (rom) {
    const trained: RomData[] = []
    const onTrained = (data: RomData): void => void trained.push(data)
    const { summary } = await runStudy(
      registry,
      { ...untested, roms: { [rom]: study.roms[rom] } },
      { onTrained },
    )
    const { evidence, offline } = summary.runs[0].seconds
    return { data: trained[0], cost: evidence / offline }
  }
  const { train: runs } = await simulateCase(registry, untested)
  const states = fromColumns(runs.flatMap((run) => columnsOf(run.states)))
  return fitRom(registry, { points: study.train, times: runs[0].times, states })
}

function freshPoints({ training: { range } }: RomData): ParameterValues[] {
  const random = registry.services.random(SEED)
  const draw = ([name, [low, high]]: [string, readonly [number, number]]) => [
    name,
    low + (high - low) * random.uniform(),
  ]
  return Array.from({ length: POINTS }, () => Object.fromEntries(Object.entries(range).map(draw)))
}

async function answersOf(study: Case, data: RomData): Promise<Answer[]> {
  const { train: fulls } = await simulateCase(registry, {
    ...study,
    train: freshPoints(data),
    test: [],
  })
  const rom = await loadRom(registry, data)
  return fulls.flatMap((full) => {
    const prediction = rom.predict(full.parameters)
    const { worst } = compare(registry.services.linalg, rom, prediction, full).error
    // A run that diverged says so, and gives no answer to judge.
    if (worst === null) return []
    return {
      trust: prediction.trust,
      error: worst,
      accuracy: data.evidence?.accuracy ?? 0,
    }
  })
}

const coverage = (answers: readonly Answer[]): number =>
  answers.filter(({ trust, error }) => error <= (trust.upper ?? 0)).length / answers.length
const width = (answers: readonly Answer[]): number =>
  median(answers.map(({ trust, error }) => (trust.upper ?? 0) / error))

const all: Answer[] = []
for (const entry of TRUST_CASES) {
  const study = await openCase(registry, `examples/${entry.example}.yaml`, { set: entry.set })
  const { data, cost } = await train(study, entry)
  const answers = await answersOf(study, data)
  all.push(...answers)
  const good = answers.filter(({ trust }) => trust.verdict === 'good').length
  const errors = median(answers.map(({ error }) => error)).toExponential(1)
  const detail = `median error ${errors}, upper ${width(answers).toFixed(2)} times that, ${good} good of ${answers.length}`
  report(`${entry.title}: share within upper`, coverage(answers), { atLeast: 0.7 }, detail)
  if (cost !== undefined)
    report('  evidence over the rest of the offline time', cost, { atMost: 0.5 })
}
const good = all.filter(({ trust }) => trust.verdict === 'good')
report('all: share within upper', coverage(all), { atLeast: 0.85 }, `${all.length} points`)
report('all: median of upper over the error', width(all), { atMost: 3 })
report(
  "all: largest error of a good answer, over its model's accuracy",
  Math.max(...good.map(({ error, accuracy }) => error / accuracy)),
  { atMost: 2 },
  `${good.length} answers`,
)
