import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { sandbox } from '../cli.fixture'
import { pythonHas } from '../python.fixture'
import { clusterCase, hasSlurm, queued, slurm, until } from './cluster.fixture'

const RUN = ['run', 'case.json', '--no-report']
const TRAIN = ['train', 'case.json', '--set', 'parameters.validation=[]']
const ON_SLURM = ['--executor', 'slurm']

const errorsOf = ({ runs }) => runs.map(({ rom, status, error }) => ({ rom, status, error }))
const inflowsOf = (starts) => starts.map(({ inflow }) => inflow).sort()
const arraysIn = (stderr) => [...stderr.matchAll(/job \d+, of (\d+)/g)].map(([, n]) => Number(n))

describe.skipIf(!hasSlurm)('on Slurm', () => {
  test('a study gives the errors of threads, also after a task is killed', async () => {
    const box = clusterCase([1.2, 1.25, 1.3, 1.35, 1.4])
    // Runs of 41 snapshots are a leaf each, and five leaves need a round of merging.
    const run = [...RUN, '--set', 'time.end=0.4']
    const onThreads = box.json([...run, '--no-cache', '--out', 'direct'])
    const merged = box.json([
      ...run,
      '--no-cache',
      '--out',
      'threads',
      '--set',
      'basis.hierarchical=true',
    ])
    box.hold(1.3)
    const { ended } = box.submit(
      ...run,
      '--out',
      'slurm',
      '--partition=main',
      '--time=5',
      '--mem=500M',
    )
    const victim = await box.started(1.3)
    const request = slurm('scontrol', 'show', 'job', victim.id)
    process.kill(victim.pid, 'SIGKILL')
    box.remove('hold-1.3')

    const { status, stdout, stderr } = await ended
    expect(status, stderr).toBe(0)
    expect(request).toMatch(/TimeLimit=00:05:00.*Partition=main.*MinMemoryNode=500M/s)
    expect(stderr).toContain(`failed (job ${victim.id}); submitting it again`)
    expect(stderr).toMatch(/Basis, 5 parts.*Basis, 2 parts/s)
    // The last array is the two runs of the evidence, which both reduced models share.
    expect(arraysIn(stderr)).toEqual([4, 1, 1, 4, 1, 2, 2])
    expect(box.starts()).toHaveLength(8)
    expect(inflowsOf(box.starts().slice(0, 6))).toEqual([1.2, 1.25, 1.3, 1.3, 1.35, 1.4])
    expect(onThreads.runs[0].error.relative).toBeGreaterThan(0)
    const onSlurm = JSON.parse(stdout)
    expect(errorsOf(onSlurm)).toEqual(errorsOf(merged))
    for (const [i, { error }] of onThreads.runs.entries()) {
      expect(onSlurm.runs[i].error.relative / error.relative).toBeCloseTo(1, 8)
    }
    await until(() => readdirSync(box.path('.subspan-cache/jobs')).length === 0)
  })

  test('a time-out, a cancelled task and a crash are reported, and a rerun does only those', async () => {
    const box = clusterCase([1.2, 1.3, 1.4, 1.5])
    box.hold(1.2)
    box.hold(1.3)
    box.write('break-1.4', '')
    const { ended } = box.submit(...TRAIN, '--executor-option', 'retries=0', '--time=5')
    slurm('scontrol', 'update', `JobId=${(await box.started(1.2)).id}`, 'EndTime=now+2')
    slurm('scancel', (await box.started(1.3)).id)
    const { status, stderr } = await ended
    expect(status, stderr).toBe(1)
    expect(stderr).toContain('3 of 4 Slurm tasks gave no result')
    expect(stderr).toMatch(/inflow=1.2,.* ran out of time/)
    expect(stderr).toMatch(/inflow=1.3,.* was cancelled/)
    expect(stderr).toMatch(/inflow=1.4,.* failed.*\.log, ends:.*The licence server is down/s)

    for (const name of ['hold-1.2', 'hold-1.3', 'break-1.4', 'starts']) box.remove(name)
    box.json([...TRAIN, ...ON_SLURM])
    expect(inflowsOf(box.starts())).toEqual([1.2, 1.3, 1.4])
  })

  test('a rerun takes the results and adopts the tasks that a killed command left', async () => {
    const box = clusterCase([1.2, 1.3])
    box.hold(1.2)
    box.hold(1.3)
    const first = box.submit(...TRAIN)
    await Promise.all([box.started(1.2), box.started(1.3)])
    first.child.kill('SIGKILL')
    await first.ended
    box.remove('hold-1.2')
    await until(() => queued().length === 1)

    const second = box.submit(...TRAIN)
    await until(() => second.printed.stderr.includes('Adopted'))
    box.remove('hold-1.3')
    const { status, stderr } = await second.ended
    expect(status, stderr).toBe(0)
    expect(inflowsOf(box.starts())).toEqual([1.2, 1.3])
  })

  test('under --no-cache, a killed command leaves neither tasks nor files', async () => {
    const box = clusterCase([1.2])
    box.hold(1.2)
    const { child } = box.submit(...TRAIN, '--no-cache')
    const { id } = await box.started(1.2)
    child.kill('SIGKILL')
    await until(() => queued().length === 0)
    expect(slurm('scontrol', 'show', 'job', id)).toContain('JobState=CANCELLED')
    await until(() => readdirSync(box.path('.subspan-cache/jobs')).length === 0)
  })

  test.each(['SIGINT', 'SIGTERM'])('%s cancels our tasks and no others', async (signal) => {
    const words = ['--parsable', '--job-name=subspan-0', '--output=/dev/null', '--wrap=sleep 600']
    const bystander = slurm('sbatch', ...words)
    onTestFinished(() => void slurm('scancel', bystander))
    const inflows = [1.2, 1.25, 1.3, 1.35, 1.4]
    const box = clusterCase(inflows)
    inflows.forEach(box.hold)
    const { child, ended } = box.submit(...TRAIN, '--sbatch=--cpus-per-task=3')
    await until(() => queued().length === 6 && box.starts().length > 0)
    child.kill(signal)
    expect(await ended).toMatchObject({ signal })
    await until(() => queued().length <= 1)
    expect(slurm('squeue', '--noheader', '--format=%i %T')).toBe(`${bystander} RUNNING`)
  })

  test('a table, in a shared folder of any name, gives the bytes that one thread does', () => {
    const box = clusterCase([1.2, 1.4])
    box.json([...TRAIN, '--out', '.', '--jobs', '1'])
    box.write('table.csv', 'inflow\n1.2\n1.25\n1.3\n1.35\n1.4\n')
    const predict = ['predict', 'lspg.rom', '--params', 'table.csv', '--plugin', './watched.mjs']
    box.json([...predict, '--out', 'here', '--jobs', '1'])
    const SUBSPAN_CACHE = `a b'c"d $(touch x) \`touch x\` %j %A \\ é\r\n#SBATCH --hold\n*`
    box.json([...predict, '--out', 'there', '--jobs', '2', ...ON_SLURM], { SUBSPAN_CACHE })
    expect(box.starts()).toHaveLength(2)
    expect(readdirSync(box.path())).toContain(SUBSPAN_CACHE)
    expect(readdirSync(box.path())).not.toContain('x')
    expect(box.readNpy('there/states.npy').shape).toEqual([5, 31, 30])
    expect(box.readNpy('there/states.npy')).toEqual(box.readNpy('here/states.npy'))
  })

  test("a fault of the user's is reported at once, and not retried", async () => {
    const box = clusterCase([1.2, 1.3])
    const { ended } = box.submit(...TRAIN, '--sbatch=--hold')
    await until(() => queued().length === 2)
    box.write('watched.mjs', `${readFileSync(box.path('watched.mjs'))}\n// Edited.`)
    slurm('scontrol', 'release', queued()[0])
    const { status, stderr } = await ended
    expect(status, stderr).toBe(2)
    expect(stderr).toContain('a plugin is not as it was at submission')
    expect(arraysIn(stderr)).toEqual([2])
    await until(() => queued().length === 0)

    const refused = box.run([...TRAIN, ...ON_SLURM, '--partition', 'none'])
    expect(refused.status).toBe(2)
    expect(refused.stderr).toMatch(/Slurm refused the job .*invalid partition/i)
  })

  test.skipIf(!pythonHas('numpy'))('an external solver runs in a task, from any folder', () => {
    const box = sandbox()
    const folder = `it's "my" $HOME 100%`
    for (const name of ['case.yaml', 'solver.py']) {
      const example = new URL(`../../examples/python-solver/${name}`, import.meta.url)
      box.write(`${folder}/${name}`, readFileSync(example))
    }
    const python = process.env.SUBSPAN_PYTHON ?? '/usr/bin/python3'
    const simulate = ['simulate', `${folder}/case.yaml`, '--set', `model.command.0=${python}`]
    box.json([...simulate, '--out', 'here'])
    const { status, stderr } = box.run([...simulate, '--out', 'there', ...ON_SLURM])
    expect(status, stderr).toBe(0)
    expect(arraysIn(stderr)).toEqual([1])
    expect(box.readNpy('there/states.npy')).toEqual(box.readNpy('here/states.npy'))
  })
})
