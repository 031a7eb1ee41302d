import { columnRange, norm } from '@subspan/linalg'
import { type Check, near } from '../checks'
import { errorOf, type Lab, runOf } from '../lab'

const POINTS = [
  {
    at: 'at (1.35, 0.0229)',
    size: 499.668,
    mean: 1.213183,
    published: 7.4e-4,
    publishedGnat: 1.1e-2,
    lspg: 7.354e-4,
    galerkin: 7.358e-4,
    projection: 7.265e-4,
  },
  {
    at: 'at (1.45, 0.0201)',
    size: 518.321,
    mean: 1.283174,
    published: 1.2e-3,
    publishedGnat: 1.7e-2,
    lspg: 1.247e-3,
    galerkin: 1.249e-3,
    projection: 1.224e-3,
  },
]

const LSPG_BY_MODES = { 10: 2.74e-3, 20: 1.5e-4, 30: 6.45e-6 }

export async function fullModel(lab: Lab): Promise<Check[]> {
  const { test } = await lab.simulate(await lab.load('burgers.yaml'))
  return POINTS.flatMap(({ at, size, mean }, i) => {
    const { states, outputs } = test[i]
    return [
      near(
        `Burgers, norm of the solution ${at}`,
        norm(columnRange(states, 1, states.cols).data),
        1e-5,
        { reference: size },
      ),
      near(`Burgers, final mean ${at}`, outputs.mean.at(-1) ?? null, 1e-5, { reference: mean }),
    ]
  })
}

export async function spatialModels(lab: Lab): Promise<Check[]> {
  const result = await lab.run(await lab.load('burgers.yaml'))
  return [
    ...POINTS.flatMap(({ at, published, publishedGnat, lspg, galerkin, projection }, i) => [
      near(`LSPG error ${at}`, errorOf(result, 'lspg', i), 0.01, { published, reference: lspg }),
      near(`GNAT error ${at}`, errorOf(result, 'gnat', i), 0.01, {
        published: publishedGnat,
        reference: lspg,
        differs:
          'With the residuals of all training iterations and greedy samples, GNAT matches LSPG; the published error is over ten times larger.',
      }),
      near(`Galerkin error ${at}`, errorOf(result, 'galerkin', i), 0.01, { reference: galerkin }),
      near(`Projection error ${at}`, runOf(result, 'lspg', i).error.projection, 0.01, {
        reference: projection,
      }),
    ]),
    ...Object.entries(LSPG_BY_MODES).map(([modes, reference]) =>
      near(`LSPG error with ${modes} modes`, errorOf(result, `lspg-${modes}`), 0.03, { reference }),
    ),
  ]
}
