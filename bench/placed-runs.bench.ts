// How many runs reach an accuracy if `auto` places them, beside a Latin hypercube of any size. Both
// sets go to `fitRom` with its defaults, and are judged by their largest error at the same fresh points.

import { type ParameterValues, readMatrix } from '@subspan/core'
import { fromColumns } from '@subspan/linalg'
import { selectBackend } from '@subspan/linalg/node'
import {
  autoStudy,
  type CaseInput,
  compare,
  fitRom,
  loadRom,
  resolveCase,
  type Simulation,
  type SimulationCache,
  simulateCase,
} from '@subspan/study'
import { median, report } from './measure'
import { quietRegistry } from './online-setup'

const ACCURACIES = [0.2, 0.1]
const COUNTS = [9, 12, 15, 18, 21, 25, 30, 35, 42, 50, 60, 72, 86]
const MOST_RUNS = Math.max(...COUNTS)
/** The median errors are compared at this count too. */
const SAME_COUNT = 30
const SEEDS = [1, 2, 3, 4, 5]

const range: Record<string, [number, number]> = {
  diffusivity: [0.02, 0.2],
  angle: [0, 1.2],
  decay: [0, 4],
}

/** A plume from a spot, carried at an angle. */
const PROBLEM = {
  model: {
    use: 'convection-diffusion-reaction',
    mesh: { rectangle: { cells: [16, 16] } },
    parameters: { diffusivity: 0.1, angle: 0.6, decay: 2 },
    diffusion: 'diffusivity',
    velocity: ['cos(angle)', 'sin(angle)'],
    reaction: 'decay',
    source: 'exp(-40*((x - 0.3)^2 + (y - 0.3)^2))',
  },
  time: 'steady',
} satisfies CaseInput

const registry = quietRegistry(selectBackend())

async function runsAt(
  train: NonNullable<CaseInput['parameters']>['train'],
): Promise<readonly Simulation[]> {
  const study = await resolveCase(registry, { ...PROBLEM, parameters: { train } })
  return (await simulateCase(registry, study)).train
}

/** In the order in which the search asks for them, under an accuracy that it cannot reach. */
async function placedPoints(): Promise<ParameterValues[]> {
  const points = new Map<string, ParameterValues>()
  const cache: SimulationCache = {
    get: async ({ parameters }) => void points.set(JSON.stringify(parameters), parameters),
    set: async () => undefined,
  }
  const study = await resolveCase(registry, { ...PROBLEM, parameters: { range } })
  await autoStudy(registry, study, { accuracy: 1e-6, runs: MOST_RUNS, family: 'surrogate', cache })
  return [...points.values()]
}

const fresh = await runsAt({ latinHypercube: { count: 100, ranges: range, seed: 99 } })

async function errorsAfter(runs: readonly Simulation[]): Promise<number[]> {
  const states = fromColumns(runs.map((run) => readMatrix(run.states).data))
  const points = runs.map(({ parameters }) => parameters)
  const { data } = await fitRom(registry, { points, times: new Float64Array(1), states })
  const rom = await loadRom(registry, data)
  const errors = fresh.map(
    (run) => compare(registry.services.linalg, rom, rom.predict(run.parameters), run).error.worst,
  )
  rom.dispose()
  return errors.map((error) => error ?? Infinity)
}

/** For each accuracy, the fewest runs that reach it. */
async function runsNeeded(
  design: (count: number) => Promise<readonly Simulation[]>,
): Promise<number[]> {
  const needed = ACCURACIES.map(() => Infinity)
  for (const count of COUNTS) {
    if (!needed.includes(Infinity)) break
    const error = Math.max(...(await errorsAfter(await design(count))))
    for (const [k, accuracy] of ACCURACIES.entries())
      if (error <= accuracy) needed[k] = Math.min(needed[k], count)
  }
  return needed
}

const sequence = await runsAt(await placedPoints())
const placed = await runsNeeded(async (count) => sequence.slice(0, count))
const hypercube = (seed: number) => (count: number) =>
  runsAt({ latinHypercube: { count, ranges: range, seed } })
const random: number[][] = []
const typical: number[] = []
for (const seed of SEEDS) {
  random.push(await runsNeeded(hypercube(seed)))
  typical.push(median(await errorsAfter(await hypercube(seed)(SAME_COUNT))))
}

for (const [k, accuracy] of ACCURACIES.entries()) {
  const counts = random.map((needed) => needed[k])
  report(
    `Runs for ${100 * accuracy}%: a Latin hypercube's over the placed ones, at least`,
    Math.min(median(counts), MOST_RUNS) / placed[k],
    { atLeast: 1 },
    `${placed[k]} placed; ${counts.map((count) => (count > MOST_RUNS ? `over ${MOST_RUNS}` : count)).join(', ')} by seed`,
  )
}

const placedTypical = median(await errorsAfter(sequence.slice(0, SAME_COUNT)))
report(
  `Median error after ${SAME_COUNT} runs: a Latin hypercube's over the placed ones`,
  median(typical) / placedTypical,
  {},
  `${placedTypical.toPrecision(2)} placed`,
)
