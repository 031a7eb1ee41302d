import { npyPieces } from '@subspan/io'
import { expect, test } from 'vitest'
import { withSingularValues } from '../packages/linalg/src/matrices.fixture'
import { sandbox } from './cli.fixture'

const VALUES = Array.from({ length: 50 }, (_, k) => 0.7 ** k)

function withSnapshots() {
  const box = sandbox()
  const { data } = withSingularValues(900, 200, VALUES)
  box.write('flow.npy', Buffer.concat([...npyPieces([200, 900], [data])]))
  return box
}

test.each([
  [['--memory', '8MB'], 1e-13],
  [['--memory', '0.5MB'], 1e-3],
  [['--method', 'randomized', '--seed', '7'], 1e-3],
])('pod %j finds the singular values within its bounds', (flags, ceiling) => {
  const box = withSnapshots()
  const { singularValues, errorBounds, orthogonalityError } = box.json([
    'pod',
    'flow.npy',
    '--modes',
    '4',
    '--out',
    'out',
    ...flags,
  ])
  for (let k = 0; k < 4; k++) {
    expect(Math.abs(singularValues[k] - VALUES[k])).toBeLessThanOrEqual(errorBounds[k])
    expect(errorBounds[k]).toBeLessThan(ceiling)
  }
  expect(orthogonalityError).toBeLessThan(1e-13)
  expect(box.readNpy('out/coefficients.npy').shape).toEqual([200, 4])
})

test.each([
  [['--memory', '512'], {}, 'with its unit'],
  [['--memory', '64KB', '--modes', '40'], {}, 'Allow more memory'],
  [['--method', 'randomized'], {}, 'Give --modes'],
  [[], { SUBSPAN_BACKEND: 'cuda' }, 'not a back end'],
  [[], { SUBSPAN_BACKEND: 'openblas', SUBSPAN_OPENBLAS: 'absent.so' }, 'did not load'],
])('pod %j under %j exits 2', (flags, env, message) => {
  const { status, stderr } = withSnapshots().run(['pod', 'flow.npy', ...flags], env)
  expect(stderr).toContain(message)
  expect(status).toBe(2)
})
