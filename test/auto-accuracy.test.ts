import { autoStudy, loadRom, resolveCase } from '@subspan/study'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'
import { RELAXATION, registry, steps } from './trust.fixture'

const IN_RANGE = {
  ...RELAXATION,
  parameters: { range: { rate: [1, 5] }, test: steps(5, 1.2, 4.9).map((rate) => ({ rate })) },
}

async function search(input, options) {
  const made = []
  const cache = {
    get: async () => undefined,
    set: async ({ parameters }) => void made.push(parameters),
  }
  const trained = []
  const onTrained = (data) => void trained.push(data)
  const study = await resolveCase(registry, input)
  const found = await autoStudy(registry, study, { budget: 20, cache, onTrained, ...options })
  return { ...found, data: trained[0], made: made.length - study.test.length }
}

test('given a range, it places runs until the accuracy is met, and no more', async () => {
  const { search: found, model, made, data } = await search(IN_RANGE, { family: 'surrogate' })
  expect(found).toMatchObject({ met: true, accuracy: 0.03, measure: 'worst', runs: made })
  expect(made).toBeLessThan(25)
  for (const { error } of model.result.summary.runs) expect(error.worst).toBeLessThan(0.03)
  expect((await loadRom(registry, data)).predict({ rate: 3.3 }).trust.verdict).toBe('good')
})

test('it keeps to the number of runs, and then says that it missed', async () => {
  const {
    search: found,
    made,
    data,
  } = await search(IN_RANGE, { family: 'surrogate', accuracy: 1e-3, runs: 7 })
  expect([found.met, made]).toEqual([false, 7])
  expect(found.advice.join(' ')).toMatch(/allow more runs/)
  expect((await loadRom(registry, data)).predict({ rate: 3 }).trust.reasons[0]).toMatch(/missed/)
})

test('with no runs to spare it validates on its own, and with too few it refuses', async () => {
  const { made, model } = await search(RELAXATION, { family: 'surrogate', accuracy: 0.5, runs: 5 })
  expect([made, model.result.train.length]).toEqual([5, 5])
  await expect(search(RELAXATION, { runs: 4 })).rejects.toThrow(/4 full runs are too few/)
})

test('under a tolerance that one mode would meet, the small field is sound too', async () => {
  const { search: found, model } = await search(RELAXATION, {
    family: 'projection',
    tolerance: 0.01,
    budget: 6,
  })
  expect(found).toMatchObject({ met: true, measure: 'relative' })
  expect(found.trials.some(({ method }) => method === 'interpolation')).toBe(false)
  for (const { error } of model.result.summary.runs) expect(error.worst).toBeLessThan(0.1)
})

test('the command ignores a faulty entry of roms, and its case rebuilds the model on the runs that it added', () => {
  const box = sandbox()
  const input = {
    model: { use: 'burgers', cells: 20 },
    time: { use: 'backward-euler', step: 0.02, end: 0.2 },
    parameters: { range: { inflow: [1.2, 3] } },
    roms: { wrong: { projection: 'no-such-thing' } },
  }
  box.write('case.json', JSON.stringify(input))
  const common = ['--jobs', '1', '--no-report', '--out']
  const found = box.json([
    'auto',
    'case.json',
    '--accuracy',
    '1%',
    '--family',
    'surrogate',
    ...common,
    'found',
  ])
  expect(found.search.runs).toBeGreaterThan(7)
  const again = box.json(['run', 'found/model.yaml', ...common, 'again'])
  expect(again.runs[0].error).toEqual(found.runs[0].error)
  const [first, second] = ['found', 'again'].map(
    (folder) => box.json(['predict', `${folder}/model.rom`, '--param', 'inflow=2.2']).trust,
  )
  expect(second).toEqual(first)
})
