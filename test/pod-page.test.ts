import { fromColumns } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { podPage } from '../apps/runner/src/output/pod-page'

it('names the components of a vector as a fitted model does', () => {
  const snapshots = { cols: 2 }
  const fields = [{ name: 'U', count: 2, components: 2 }]
  const pod = {
    modes: fromColumns([[0.5, 0.5, 0.5, -0.5]]),
    singularValues: Float64Array.of(2, 1),
    missing: 0,
  }
  expect(podPage({ files: [{ path: 'flow.pvd' }], snapshots, fields }, pod)).toMatch(/U_x.*U_y/s)
})
