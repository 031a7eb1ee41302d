// The solver `batch` with real processes: how they fail, how they end, and OpenFOAM's logs.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError } from '@subspan/core'
import { build } from 'esbuild'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { workspace } from '../../packages/fom-external/src/batch/batch.fixture'
import { foam, hasOpenFoam, writeDuct, writeFoamFile } from './openfoam.fixture'

const isLinux = process.platform === 'linux'
const read = (...path) => fs.readFileSync(join(...path), 'utf8')
const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 20 })
const node = (script, ...words) => [process.execPath, '-e', script, ...words]

async function runOnce(options, files = {}) {
  const { create, runs } = workspace(files)
  const solver = await create(options)
  return { ...(await solver.run({}, runs)), found: await solver.find({}, runs) }
}

function isAlive(pid) {
  try {
    return !/\) Z /.test(read(`/proc/${pid}/stat`))
  } catch {
    return false
  }
}

describe.skipIf(!isLinux)('a failure', () => {
  it('has its status and the last lines of both streams', async () => {
    const script = `for (let k = 1; k <= 5000; k++) console[k % 2 ? 'log' : 'error']('\x1b[31mstep', k)
      process.exitCode = 127`
    const { failure, log, found } = await runOnce({ run: node(script) })
    const last = Array.from({ length: 20 }, (_, k) => `step ${4981 + k}`)
    expect(failure).toEqual({ cause: 'ended with status 127', tail: last.join('\n') })
    expect(read(log).split('\n')).toHaveLength(5001)
    expect(found).toBeUndefined()
  })

  it.each([
    [{ run: ['sh', '-c', 'kill -KILL $$'] }, 'was ended by SIGKILL'],
    [{ run: ['sh', '-c', 'kill -KILL 0'] }, 'was ended by SIGKILL'],
    [{ run: ['sleep', 30], timeout: 0.1 }, 'timed out after 0.1 s'],
    [{ run: ['sleep', 0.1], timeout: 1e9 }, undefined],
    [{ run: ['echo', 'not done'], converged: '^done' }, expect.stringMatching(/^did not converge/)],
    [{ run: ['echo', 'done'], converged: '^done' }, undefined],
  ])('of %j is: %s', async (options, cause) => {
    expect((await runOnce(options)).failure?.cause).toEqual(cause)
  })

  it.each([
    [['subspan-no-such-solver'], /"subspan-no-such-solver" was not found/],
    [['./plain'], /may not be run/],
    [['./windows'], /Unix line ends/],
    [['sh', 'plain'], /status 127.*\n.*subspan-no-such-solver: .*not found/],
    [['./script'], /status 127/],
  ])('of %j at every point is an input error', async (run, message) => {
    const { create, runs, template } = workspace({
      plain: 'subspan-no-such-solver',
      script: '#!/bin/sh\nsubspan-no-such-solver',
      windows: '#!/bin/sh\r\ntrue\r\n',
    })
    for (const name of ['script', 'windows']) fs.chmodSync(join(template, name), 0o755)
    const error = await (await create({ run })).run({}, runs).catch((reason) => reason)
    expect(InputError.is(error)).toBe(true)
    expect(error.message).toMatch(message)
  })

  it('is made again from a fresh copy', async () => {
    const { create, runs, root } = workspace({ input: 'a' })
    const solver = await create({
      run: ['sh', '-c', 'printf + >>input; ls "$0"', join(root, 'go')],
    })
    expect((await solver.run({}, runs)).failure).toBeDefined()
    fs.writeFileSync(join(root, 'go'), '')
    const { folder, failure } = await solver.run({}, runs)
    expect([failure, read(folder, 'input')]).toEqual([undefined, 'a+'])
  })
})

// Below the solver are a polite child and a grandchild that ignores SIGTERM in a group of its own,
// as an MPI rank has. The watcher is the solver's parent.
const FAMILY = {
  'solver.cjs': `
    const { spawn } = require('node:child_process')
    require('node:fs').appendFileSync('pids', process.ppid + ' ' + process.pid + ' ')
    spawn('bash', ['child.sh'], { stdio: 'inherit' })
    setInterval(() => process.argv[2] && require('node:fs').existsSync('ready') && process.exit(), 20)`,
  'child.sh': `
    trap 'sleep 0.1; touch tidied; exit' TERM
    set -m; sh -c 'trap "" TERM; echo $PPID $$ >>pids; touch ready; exec sleep 60' & set +m
    wait`,
}
const FAMILY_RUN = [process.execPath, 'solver.cjs']

async function familyIn(runs) {
  const folder = await until(() => {
    const path = join(runs, fs.readdirSync(runs)[0], 'run')
    fs.accessSync(join(path, 'ready'))
    return path
  })
  const pids = read(folder, 'pids').trim().split(' ')
  expect(pids).toHaveLength(4)
  return { folder, pids }
}

async function expectEnded({ folder, pids }) {
  await until(() => expect(pids.filter(isAlive)).toEqual([]))
  expect(fs.existsSync(join(folder, 'tidied'))).toBe(true)
  expect(fs.readdirSync(join(dirname(folder), '.subspan-locks'))).toEqual([])
}

/** Starts a program that makes one run on a worker thread, as the command does, and prints it. */
async function hostOf({ root, template, runs }, options) {
  const outfile = join(root, 'host.cjs')
  const contents = `
    import { isMainThread, Worker } from 'node:worker_threads'
    import { batch } from '../../packages/fom-external/src/batch/provider'
    if (isMainThread) new Worker(__filename)
    else batch.create(batch.options.parse(${JSON.stringify({ template, ...options })}))
      .then((solver) => console.error('starting') ?? solver.run({}, ${JSON.stringify(runs)}))
      .then((run) => console.log(JSON.stringify(run)))`
  await build({
    stdin: { contents, resolveDir: dirname(fileURLToPath(import.meta.url)) },
    outfile,
    bundle: true,
    platform: 'node',
    conditions: ['@subspan/source'],
    external: ['mathjs'],
    logLevel: 'error',
  })
  return () => {
    const host = spawn(process.execPath, [outfile], { detached: true })
    onTestFinished(() => void host.kill('SIGKILL'))
    return host
  }
}

describe.skipIf(!isLinux)('all that a solver started', () => {
  it('ends with the solver, at a timeout and on abort, and nothing else does', async () => {
    const bystander = spawn('sleep', ['60'])
    onTestFinished(() => void bystander.kill())
    async function outcome(options, controller) {
      const { create, runs } = workspace(FAMILY)
      const solver = await create({ run: FAMILY_RUN, ...options })
      const running = solver.run({}, runs, controller?.signal).catch((reason) => reason)
      const family = await familyIn(runs)
      controller?.abort('stopped')
      const result = await running
      expect(family.pids.filter(isAlive)).toEqual([])
      await expectEnded(family)
      return [result.failure?.cause ?? result, await solver.find({}, runs)]
    }
    const [exited, timedOut, aborted] = await Promise.all([
      outcome({ run: [...FAMILY_RUN, 'exit'] }),
      outcome({ timeout: 3 }),
      outcome({}, new AbortController()),
    ])
    expect(exited[1]).toEqual(exited[0])
    expect(timedOut).toEqual(['timed out after 3 s', undefined])
    expect(aborted).toEqual(['stopped', undefined])
    expect(isAlive(bystander.pid)).toBe(true)
  })

  it('ends when a signal ends the process that started it', async () => {
    async function interrupt(signal) {
      const space = workspace(FAMILY)
      const host = (await hostOf(space, { run: FAMILY_RUN }))()
      const family = await familyIn(space.runs)
      // To the whole group, as a terminal sends Ctrl-C.
      process.kill(-host.pid, signal)
      await expectEnded(family)
      const solver = await space.create({ run: FAMILY_RUN })
      expect(await solver.find({}, space.runs)).toBeUndefined()
    }
    await Promise.all(['SIGINT', 'SIGTERM', 'SIGKILL'].map(interrupt))
  })
})

describe.skipIf(!isLinux)('two makers of one run', () => {
  it('run the solver once, at its final path', async () => {
    const space = workspace()
    const script = 'pwd >>"$0/starts"; until [ -e "$0/go" ]; do sleep 0.05; done; sleep 0.5'
    const run = ['sh', '-c', script, space.root]
    const start = await hostOf(space, { run })
    const hosts = [start(), start(), start()]
    const printed = hosts.map(({ stdout }) => once(stdout, 'data'))
    await Promise.all(hosts.map(({ stderr }) => once(stderr, 'data')))
    fs.writeFileSync(join(space.root, 'go'), '')
    const [first, ...others] = (await Promise.all(printed)).map(([data]) => JSON.parse(data))
    expect(others).toEqual([first, first])
    expect(read(space.root, 'starts')).toBe(`${first.folder}\n`)
  })

  it('do not overlap while the solver of a killed one is still ending', async () => {
    const space = workspace({
      Allrun: `[ -e "$1" ] && exec echo second >>"$1"
        trap 'sleep 0.5; echo ended >>"$1"; exit' TERM
        echo first >"$1"; sleep 60 & wait`,
    })
    const events = join(space.root, 'events')
    const options = { run: ['sh', 'Allrun', events] }
    const host = (await hostOf(space, options))()
    await until(() => fs.accessSync(events))
    host.kill('SIGKILL')
    await (await space.create(options)).run({}, space.runs)
    expect(read(events)).toBe('first\nended\nsecond\n')
  })

  it("wait for another host's lock until it has been silent for a minute", async () => {
    const { create, runs } = workspace()
    const solver = await create()
    const lock = join(runs, `duct-${solver.digest.slice(0, 12)}`, '.subspan-locks', 'run@other')
    fs.mkdirSync(dirname(lock), { recursive: true })
    fs.writeFileSync(lock, 'another-host\n1\n')
    await expect(solver.run({}, runs, AbortSignal.timeout(200))).rejects.toThrow(/timeout/)
    expect(fs.readdirSync(dirname(dirname(lock)))).toEqual(['.subspan-locks'])
    fs.utimesSync(lock, new Date(), new Date(Date.now() - 61_000))
    expect((await solver.run({}, runs)).failure).toBeUndefined()
  })
})

describe.skipIf(!hasOpenFoam)('OpenFOAM, whose script exits with 0,', () => {
  const env = {
    WM_PROJECT_DIR: '/usr/share/openfoam',
    FOAM_SIGFPE: 'true',
    OMPI_ALLOW_RUN_AS_ROOT: 1,
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: 1,
    OMPI_MCA_pml: 'ob1',
    OMPI_MCA_btl: 'self,vader',
    OMPI_MCA_mpi_yield_when_idle: 1,
    ...process.env,
  }
  const script = (step) => `blockMesh >log.blockMesh 2>&1\n${step} >log.solver 2>&1\nexit 0`

  function steadyDuct(step = 'simpleFoam') {
    const space = workspace({ Allrun: script(step) })
    const { template } = space
    writeDuct(template)
    const schemes = read(template, 'system/fvSchemes').replace('Euler', 'steadyState')
    space.write('system/fvSchemes', schemes)
    const files = {
      'constant/transportProperties': 'transportModel Newtonian; nu {{nu}};',
      'constant/turbulenceProperties': 'simulationType laminar;',
      'system/controlDict': `startFrom latestTime; stopAt endTime; endTime {{steps}}; deltaT 1;
        writeControl timeStep; writeInterval 1000;`,
      'system/fvSolution': `solvers {
          p { solver PCG; preconditioner DIC; tolerance 1e-9; relTol 0; }
          U { solver PBiCGStab; preconditioner DILU; tolerance 1e-9; relTol 0; } }
        SIMPLE { residualControl { p 1e-3; U 1e-3; } }
        relaxationFactors { fields { p 0.3; } equations { U 0.7; } }`,
    }
    for (const [path, body] of Object.entries(files)) writeFoamFile(template, path, body)
    async function run(values = {}, options = {}) {
      const parameters = { nu: 0.05, steps: 500 }
      const solver = await space.create({ run: ['sh', 'Allrun'], env, parameters, ...options })
      return solver.run(values, space.runs)
    }
    return { ...space, run }
  }

  it('passes once it has converged, whatever old logs the template holds', async () => {
    const { run, write } = steadyDuct()
    write('log.old', '--> FOAM FATAL ERROR:')
    const { folder, failure } = await run()
    expect(read(folder, 'log.solver')).toMatch(/trapping enabled.*solution converged/s)
    expect(failure).toBeUndefined()
  })

  it('fails at endTime without convergence, unless told otherwise', async () => {
    const { run } = steadyDuct()
    const { failure } = await run({ steps: 3 })
    expect(failure.cause).toBe('did not converge by its endTime of 3 (see log.solver)')
    expect(failure.tail).toMatch(/^Time = 3$/m)
    for (const converged of [false, '^End'])
      expect((await run({ steps: 3 }, { converged })).failure).toBeUndefined()
  })

  it('fails on a floating point exception', async () => {
    const { failure } = await steadyDuct().run({ nu: 1e200 })
    expect(failure.cause).toBe('met a floating point exception (see log.solver)')
  })

  it('fails on the first fatal error', async () => {
    const { run, template } = steadyDuct()
    writeFoamFile(template, 'system/blockMeshDict', 'blocks ();')
    const { failure } = await run()
    expect(failure.cause).toBe('met a FOAM FATAL error (see log.blockMesh)')
    expect(failure.tail).toMatch(/vertices/)
  })

  it.each([
    ['noSuchFoam', /^did not find a program/],
    ['simpleFoam | head -n 100', /^broke off after the time \d+ /],
  ])('fails on %s', async (step, cause) => {
    expect((await steadyDuct(step).run()).failure.cause).toMatch(cause)
  })

  it('fails where old results in the template would be read for its own', async () => {
    const { run, template } = steadyDuct()
    fs.cpSync(join(template, '0'), join(template, '500'), { recursive: true })
    expect((await run()).failure.cause).toMatch(/the template's old time 500/)
  })

  it('passes as a transient case that prints to the log of the run', async () => {
    const { create, template, runs } = workspace()
    foam(writeDuct(template), 'blockMesh')
    const { folder, failure } = await (await create({ run: ['icoFoam'], env })).run({}, runs)
    expect([failure, fs.existsSync(join(folder, '0.3/U'))]).toEqual([undefined, true])
  })

  it('leaves no MPI rank behind', async () => {
    const rank = `sh -c 'echo $$ >>ranks; exec icoFoam -parallel'`
    const step = `decomposePar; mpirun --oversubscribe -np 2 ${rank}`
    const { create, template, runs } = workspace({ Allrun: script(step) })
    writeDuct(template, { endTime: 1e6 })
    const solver = await create({ run: ['sh', 'Allrun'], env })
    const controller = new AbortController()
    onTestFinished(() => controller.abort())
    const running = solver.run({}, runs, controller.signal).catch((reason) => reason)
    const ranks = await until(() => {
      const folder = join(runs, fs.readdirSync(runs)[0], 'run')
      expect(read(folder, 'log.solver')).toMatch(/^Time = /m)
      return read(folder, 'ranks').trim().split('\n')
    })
    expect(ranks.filter(isAlive)).toHaveLength(2)
    controller.abort('stopped')
    expect(await running).toBe('stopped')
    expect(ranks.filter(isAlive)).toEqual([])
  })
})
