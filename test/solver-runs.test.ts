// Studies whose model is a program that is run whole.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { autoStudy, decodeRom, encodeRom, loadRom, runStudy } from '@subspan/study'
import { openCase } from '@subspan/study/node'
import { expect, test } from 'vitest'
import { expectNear, folderOf } from './datasets/files.fixture'

/** u = a x + b t, at steps that depend on a. It fails at a = 3, and writes nothing at a = 4. */
const SOLVER = `echo {{a}} >> "$STARTS"
[ {{a}} = 3 ] && { echo 'The pressure is negative.'; exit 1; }
[ {{a}} = 4 ] && exit 0
awk 'BEGIN { OFMT = "%.17g"; OFS = ","; a = {{a}}; b = {{b}}; steps = a > 4 ? 5 : 4
  print "time,x,u" > "u.csv"; print "time,total" > "total.csv"
  for (n = 0; n <= steps; n++) {
    for (x = 2; x >= 0; x--) print n / steps, x, a * x + b * n / steps > "u.csv"
    print n / steps, a + b * n / steps > "total.csv" } }'`

function solverCase(keys) {
  const box = folderOf({ 'template/solve.sh': SOLVER })
  const model = {
    use: 'batch',
    template: 'template',
    run: ['sh', 'solve.sh'],
    env: { STARTS: box.path('starts') },
    parameters: { a: 1, b: 2 },
    results: { path: 'u.csv' },
    outputs: { total: 'total.csv:total' },
  }
  const models = []
  const options = {
    solverRuns: { folder: box.path('runs') },
    onTrained: (data) => void models.push(decodeRom(encodeRom(data))),
  }
  const open = (more) => {
    box.write('case.json', JSON.stringify({ model, ...keys, ...more }))
    return openCase(box.registry, box.path('case.json'))
  }
  const starts = () =>
    existsSync(box.path('starts'))
      ? readFileSync(box.path('starts'), 'utf8').trim().split('\n')
      : []
  return { ...box, model, open, options, models, starts }
}

const ROMS = { fitted: { surrogate: 'interpolation' } }
const pointsAt = (...values) => values.map((a) => ({ a }))

test('a study goes on without the runs that fail, resumes, and saves a model that needs no solver', async () => {
  const parameters = {
    train: pointsAt(1, 2, 3, 4, 5),
    test: pointsAt(2.5),
    validation: pointsAt(4.5),
  }
  const box = solverCase({ parameters, roms: ROMS })
  const { summary } = await runStudy(box.registry, await box.open(), box.options)
  expect(summary.runs[0].error.worst).toBeLessThan(1e-10)
  expect(summary.failedRuns.map((run) => run.parameters.a)).toEqual([3, 4])
  expect(box.warnings.join('\n')).toMatch(
    /a=3.*status 1.*The pressure is negative.*a=4.*left no "u.csv"/s,
  )

  const before = box.starts().length
  await runStudy(box.registry, await box.open(), box.options)
  expect(box.starts().slice(before)).toEqual(['3'])
  expect(readdirSync(box.path('template'))).toEqual(['solve.sh'])

  rmSync(box.path('template'), { recursive: true })
  const rom = await loadRom(box.registry, box.models[0])
  const prediction = rom.predict({ a: 1.5 })
  expectNear(rom.states(prediction, Float64Array.of(0.5)).data, [4, 2.5, 1])
  expectNear(prediction.outputs.total, [1.5, 2, 2.5, 3, 3.5])
  expect(rom.data.evidence.tests).toHaveLength(2)
})

test('auto places few runs, and trains on them all', async () => {
  const box = solverCase({ parameters: { range: { a: [1, 2], b: [1, 2] } } })
  const { search, model } = await autoStudy(box.registry, await box.open(), box.options)
  // The corners, the centre and one batch. The model's own point, which tests, is a corner.
  expect([search.met, search.runs, model.result.train.length, box.starts().length]).toEqual([
    true,
    8,
    8,
    8,
  ])
})

test('a study with no run left says why', async () => {
  const box = solverCase({ parameters: { train: pointsAt(3), test: pointsAt(3) }, roms: ROMS })
  await expect(runStudy(box.registry, await box.open(), box.options)).rejects.toMatchObject({
    name: 'FullModelError',
    message: expect.stringMatching(/pressure is negative/),
  })
  const silent = await box.open({ parameters: { train: pointsAt(4), test: pointsAt(4) } })
  await expect(runStudy(box.registry, silent, box.options)).rejects.toThrow(/left no "u.csv"/)
})

test.each([
  [{ time: { use: 'rk4', step: 1, end: 1 } }, /time: .*sets its own times/],
  [{ roms: { r: { projection: 'galerkin' } } }, /roms.r.projection: .*needs equations/],
  [{ roms: { r: { surrogate: 'dnd' } } }, /Did you mean "dmd"/],
  [{ parameters: { train: [{ c: 1 }] } }, /no parameter "c"/],
])('%j is refused before any run', async (keys, message) => {
  const box = solverCase(keys)
  await expect(box.open()).rejects.toThrow(message)
  expect(box.starts()).toEqual([])
})
