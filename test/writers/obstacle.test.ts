// The bundled OpenFOAM example, on a coarse mesh.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../cli.fixture'
import { COARSE, expectMet } from './obstacle.fixture'
import { hasOpenFoam } from './openfoam.fixture'

describe.skipIf(!hasOpenFoam)('the obstacle', () => {
  test('is reduced to 2% in few runs, and a run that fails is named and left out', () => {
    const box = sandbox()
    expectMet(
      box.json(['auto', 'obstacle', '--accuracy', '2%', ...COARSE, '--out', 'a', '--no-report']),
    )

    // A block that is taller than the duct turns the mesh inside out.
    const train = [
      [0.1, 6],
      [0.3, 6],
      [0.1, 12],
      [0.3, 12],
      [0.2, 90],
    ].map(([speed, height]) => ({ speed, height }))
    const set = ['--set', `parameters.train=${JSON.stringify(train)}`]
    const { status, stdout, stderr } = box.run([
      'run',
      'a/model.yaml',
      ...set,
      '--json',
      '--out',
      'b',
      '--no-report',
    ])
    expect(status, stderr).toBe(0)
    expect(stderr).toMatch(/7 of 8 solver runs come from the cache/)
    expect(stderr).toMatch(/height=90.*\n {4}[^\n]*FOAM FATAL/s)
    const [failed, ...others] = JSON.parse(stdout).failedRuns
    expect([failed.parameters.height, others]).toEqual([90, []])
    expect(readFileSync(`${failed.folder}/0/U`, 'utf8')).not.toContain('{{')
  })
})
