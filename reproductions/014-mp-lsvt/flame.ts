import { atLeast, atMost, type Check, differs, holds, withinFactor } from '../checks'
import { errorOf, type Lab } from '../lab'
import { flameRig, frontOf, type Outcome, type Rig, temperatures } from './rig'

/** Errors by eq. (86), from an independent calculation. */
const IMPLICIT = { 10: 4.5e-2, 20: 4.6e-3, 30: 1.0e-3, 40: 3.5e-4 }
const LONG_STEP = 'time.step=5e-7'

function within(name: string, computed: number | null, margin: number, reference: number): Check {
  const test = (value: number): boolean => Math.abs(value - reference) <= margin
  return holds(name, computed, `within ${margin} of reference`, test, { reference })
}

function ratio(a: Outcome, b: Outcome): number | null {
  return a.error === null || b.error === null ? null : a.error / b.error
}

function fullModel({ full }: Rig): Check[] {
  const last = full.cols - 1
  return [
    within('Flame, burnt temperature (K)', temperatures(full, last).at(-1) ?? null, 10, 2490),
    within('Flame, first front (mm)', frontOf(full, 0), 0.05, 3.26),
    within('Flame, last front (mm)', frontOf(full, last), 0.05, 7.1),
  ]
}

async function baselines(rig: Rig): Promise<Check[]> {
  const checks: Check[] = []
  for (const name of ['galerkin', 'lspg']) {
    for (const modes of [30, 40, 50]) {
      const { reached } = await rig.run(name, `basis.modes=${modes}`)
      const label = `Conservative ${name} with ${modes} modes, share of the run before it fails`
      checks.push(atMost(label, reached, 0.99))
    }
  }
  return checks
}

async function timeSteps(rig: Rig, implicit: Outcome): Promise<Check[]> {
  const short = await rig.run('explicit')
  const long = await rig.run('explicit', LONG_STEP)
  const unprojected = await rig.run('explicit', 'projection.stages=unprojected')
  const longImplicit = await rig.run('implicit', LONG_STEP)
  return [
    withinFactor('RK4 by stages, error with 30 modes', short.error, 2, { reference: 1.2e-3 }),
    within('RK4 by stages, error at 10 dt over that at dt', ratio(long, short), 0.05, 1),
    withinFactor('RK4 with unprojected stages, error', unprojected.error, 2, { reference: 1.2e-3 }),
    withinFactor('BDF2, error at 10 dt', longImplicit.error, 2, { reference: 5.2e-3 }),
    atLeast('BDF2, error at 10 dt over that at dt', ratio(longImplicit, implicit), 2),
  ]
}

async function amplification(rig: Rig): Promise<Check[]> {
  const { charts } = await rig.run('implicit', 'projection.diagnostics=true', 'basis.modes=10')
  const condition = charts.at(-1)?.series.find(({ label }) => label === 'condition number')
  return [
    differs(
      'Largest condition number of the amplification, 10 modes',
      condition ? Math.max(...condition.y) : null,
      1.1,
      'The published figure is for a 2D injector whose geometry is not given; this is the 1D flame.',
    ),
  ]
}

async function speciesLimiter(rig: Rig, plain: Outcome): Promise<Check> {
  const limited = await rig.run(
    'implicit',
    'stabilization=[{ use: mp-lsvt, temperature: [270, 2750], species: { use: premixed, above: 2450, margin: 0 } }]',
    'projection={ use: lspg, iterations: 3 }',
  )
  return differs(
    'Error with the species limiter over that without',
    ratio(limited, plain),
    0.1,
    'Reactant still burns at 2450 K in this flame, so the limiter takes away real heat release.',
  )
}

async function hyperreduction(rig: Rig): Promise<Check[]> {
  return [
    atMost('Hyper-reduced in 10 windows, error', (await rig.run('sampled')).error, 0.01),
    differs(
      'Hyper-reduced on one basis, with as many residual modes: share of the run done',
      (await rig.run('sampled-whole')).reached,
      1,
      'A square gappy fit cancels from the least-squares problem, and its stability goes with it. The paper samples a 3D injector.',
    ),
  ]
}

export async function flame(lab: Lab): Promise<Check[]> {
  const rig = await flameRig(lab)
  const checks = fullModel(rig)
  const outcomes: Record<string, Outcome> = {}
  for (const [modes, reference] of Object.entries(IMPLICIT)) {
    outcomes[modes] = await rig.run('implicit', `basis.modes=${modes}`)
    const { error, projectionError } = outcomes[modes]
    checks.push(
      withinFactor(`MP-LSVT error with ${modes} modes`, error, 2, { reference }),
      atMost('The same over the projection error', error && error / projectionError(), 4),
    )
  }
  const front = frontOf(rig.full, rig.full.cols - 1)
  return [
    ...checks,
    within('MP-LSVT with 30 modes, last front (mm)', outcomes[30].finalFront, 0.02, front),
    ...(await baselines(rig)),
    ...(await timeSteps(rig, outcomes[30])),
    ...(await amplification(rig)),
    await speciesLimiter(rig, outcomes[30]),
    ...(await hyperreduction(rig)),
  ]
}

export async function newForcing(lab: Lab): Promise<Check[]> {
  const result = await lab.run(await lab.load('forcing.yaml'))
  return result.tests.map(({ parameters: { forcing } }, i) =>
    atMost(
      `Hyper-reduced at a forcing of ${forcing}, state error`,
      errorOf(result, 'mp-lsvt', i),
      0.01,
    ),
  )
}
