import {
  column,
  columnRange,
  fromColumns,
  fromRows,
  type Matrix,
  solveLeastSquares,
} from '@subspan/linalg'
import { createTrainer, loadRom } from '@subspan/study'
import { splittingTree } from '../../packages/estimation/src/refinement/tree'
import { atLeast, atMost, type Check, near } from '../checks'
import { ratio, relativeDistance } from '../common/statistics'
import type { Lab } from '../lab'

interface Outcome {
  /** The mean over time of the relative error. */
  readonly error: number | null
  readonly meanModes: number
  readonly refinementsPerStep: number
}

const FIXED_STEPS = 150
const LARGER_BASIS =
  'Our basis grows larger than the published one and our error is smaller, as in an independent calculation. The cause is unknown.'
const SHORT = 'time.end=12.5'
const VARYING = [
  'parameters.train=[{inflow: 3, source: 0.02}, {inflow: 6, source: 0.05}, {inflow: 9, source: 0.075}]',
  'parameters.test=[{inflow: 4.5, source: 0.038}]',
]

/** Trains on the first steps of each run only, as the paper does. */
async function outcome(
  lab: Lab,
  name: string,
  trainingSteps: number,
  ...overrides: string[]
): Promise<Outcome> {
  const study = await lab.load('refinement.yaml', ...overrides)
  const { train, test } = await lab.simulate(study)
  const runs = train.map((run) => ({
    ...run,
    times: run.times.subarray(0, trainingSteps + 1),
    states: columnRange(run.states, 0, trainingSteps + 1),
  }))
  const { data } = await createTrainer(lab.registry, study, runs, { evidence: false }).train(name)
  const rom = await loadRom(lab.registry, data)
  const prediction = rom.predict(test[0].parameters)
  const states = rom.states(prediction)
  let sum = 0
  for (let n = 1; n < states.cols; n++)
    sum += relativeDistance(column(states, n), column(test[0].states, n))
  const { meanModes = Number.NaN, refinements = 0 } = prediction.coordinates[0].refinement ?? {}
  const { steps } = study.grid
  return {
    error: prediction.failure ? null : sum / steps,
    meanModes,
    refinementsPerStep: refinements / steps,
  }
}

function refined(lab: Lab, settings: object, ...overrides: string[]): Promise<Outcome> {
  const keys = Object.entries(settings).map(
    ([key, value]) => `roms.refined.projection.${key}=${value}`,
  )
  return outcome(lab, 'refined', FIXED_STEPS, ...keys, ...overrides)
}

/** Table 1. */
export async function refinementFixedInputs(lab: Lab): Promise<Check[]> {
  const fixed = await outcome(lab, 'fixed', FIXED_STEPS)
  const adaptive = await refined(lab, {})
  return [
    atLeast('h-refinement: error of the fixed basis', fixed.error, 0.3, {
      published: 0.458,
      reference: 0.383,
    }),
    atMost('h-refinement: error with splitting', adaptive.error, 0.01, {
      published: 0.0051,
      reference: 0.0027,
      differs: LARGER_BASIS,
    }),
    atMost('h-refinement: mean basis size', adaptive.meanModes, 170, {
      published: 44.3,
      reference: 137,
      differs: LARGER_BASIS,
    }),
  ]
}

/** Table 4. */
export async function refinementVaryingInputs(lab: Lab): Promise<Check[]> {
  const fixed = await outcome(lab, 'fixed', 50, ...VARYING)
  const larger = ['basis.modes=20', 'roms.refined.projection.resetEvery=100']
  const adaptive = await outcome(lab, 'refined', 50, ...VARYING, ...larger)
  return [
    near('h-refinement, new inputs: error of the fixed basis', fixed.error, 0.048, {
      published: 0.418,
    }),
    atMost('h-refinement, new inputs: error with splitting', adaptive.error, 0.007, {
      published: 0.0014,
      reference: 0.00096,
      differs: LARGER_BASIS,
    }),
  ]
}

/** The trends of Tables 1 and 2, on the first quarter of the run. */
export async function refinementSettings(lab: Lab): Promise<Check[]> {
  const name = (text: string): string => `h-refinement, 250 steps: ${text}`
  const usual = await refined(lab, {}, SHORT)
  const loose = await refined(lab, { tolerance: 0.35 }, SHORT)
  const tight = await refined(lab, { tolerance: 0.01 }, SHORT)
  const often = await refined(lab, { resetEvery: 25 }, SHORT)
  const children = await refined(lab, { refiner: 'children' }, SHORT)
  const exact = { tolerance: 1e-8, reducedTolerance: 1e-10, rankTolerance: 1e-8, resetEvery: 1000 }
  const converged = await refined(lab, exact, 'time.end=10')
  return [
    atLeast(name('error at tolerance 0.35 over that at 0.05'), ratio(loose.error, usual.error), 3),
    atLeast(name('error at tolerance 0.05 over that at 0.01'), ratio(usual.error, tight.error), 3),
    atLeast(
      name('basis size at tolerance 0.01 over that at 0.35'),
      tight.meanModes / loose.meanModes,
      1,
    ),
    atLeast(
      name('refinements with twice the resets, as a ratio'),
      often.refinementsPerStep / usual.refinementsPerStep,
      1,
    ),
    atMost(
      name('refinements into all children over those into groups'),
      children.refinementsPerStep / usual.refinementsPerStep,
      1,
    ),
    atMost('h-refinement, 200 steps: error at tolerance 1e-8', converged.error, 1e-7),
  ]
}

const HISTORIES = [
  [-2.2083, -5.1072, 2.6816, 9.3277, -6.4506, -3.2548, 4.2237, -3.2557],
  [-2.981, 0.6557, 3.0474, 5.5252, 2.7674, 2.3311, 9.619, -6.6484],
  [-2.4547, 5.2676, -3.6434, 5.5661, -7.5449, 9.3079, -2.0459, -0.0728],
]
const SHAPES = [
  [-3.9885, 0, 0, 0, 0, 0],
  [0, 0, 8.6843, 0, 0, -1.6393],
  [0, -1.7288, 0, 6.0559, 2.2407, 0],
]

/** The example of eq. (24). */
export async function refinementTree(lab: Lab): Promise<Check[]> {
  const { linalg, random } = lab.registry.services
  const noise = random(0)
  const clean = linalg.multiply(fromColumns(SHAPES), fromRows(HISTORIES))
  const snapshots: Matrix = {
    ...clean,
    data: clean.data.map((x) => x + 0.1 * (2 * noise.uniform() - 1)),
  }
  const mode = column(linalg.svd(snapshots).u, 0)

  function errorAfterSplitting(groups: readonly number[][]): number {
    const pieces = fromColumns(
      groups.map((group) => mode.map((x, i) => (group.includes(i) ? x : 0))),
    )
    const fitted = linalg.multiply(pieces, solveLeastSquares(linalg, pieces, snapshots))
    return relativeDistance(fitted.data, snapshots.data)
  }

  const { order, start, end, firstChild } = splittingTree(snapshots, 3, random(0))
  const found = Array.from({ length: firstChild[1] - 1 }, (_, i) => [
    ...order.subarray(start[i + 1], end[i + 1]),
  ])
  return [
    atMost(
      'h-refinement: error after splitting along the tree',
      errorAfterSplitting(found),
      0.005,
      {
        published: 0.0033,
        differs: 'What is left is the random noise of the example, and ours is another draw.',
      },
    ),
    near(
      'h-refinement: error after splitting across the tree',
      errorAfterSplitting([[0], [2, 4], [1, 3, 5]]),
      0.02,
      { published: 0.4948 },
    ),
  ]
}
