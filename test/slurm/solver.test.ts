import { expect, test } from 'vitest'
import { sandbox } from '../cli.fixture'
import { COARSE, expectMet } from '../writers/obstacle.fixture'
import { hasOpenFoam } from '../writers/openfoam.fixture'
import { hasSlurm } from './cluster.fixture'

test.skipIf(!hasSlurm || !hasOpenFoam)(
  'OpenFOAM is run whole on Slurm, and threads then find its runs',
  () => {
    const box = sandbox()
    const auto = ['auto', 'obstacle', '--accuracy', '2%', ...COARSE, '--no-report', '--json']
    const onSlurm = box.run([...auto, '--executor', 'slurm'])
    expect(onSlurm.status, onSlurm.stderr).toBe(0)
    const summary = JSON.parse(onSlurm.stdout)
    expectMet(summary)
    const tasks = [...onSlurm.stderr.matchAll(/job \d+, of (\d+)/g)].map(([, count]) =>
      Number(count),
    )
    expect(tasks.reduce((a, b) => a + b)).toBe(summary.search.runs + summary.runs.length)
    expect(box.run(auto).stderr).not.toMatch(/Solver, \d/)
  },
  300_000,
)
