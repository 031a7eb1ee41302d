import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { dataFile, describeWithData } from './data.fixture'

describeWithData('subspan pod on published snapshots', () => {
  it.each(['wasm', ''])(
    'gives the singular values of the cylinder wake, on back end "%s"',
    (backend) => {
      const { json, readNpy } = sandbox()
      const file = dataFile('ezyrb-cylinder/snapshots_vx.npy')
      const result = json(['pod', file, '--modes', '3', '--out', 'out'], {
        SUBSPAN_BACKEND: backend,
      })
      expect(result).toMatchObject({ unknowns: 3067, snapshots: 59, modes: 3 })
      for (const [j, value] of [691.56010934, 70.087662457, 31.1389536573].entries())
        expect(result.singularValues[j]).toBeCloseTo(value, 8)
      expect(result.orthogonalityError).toBeLessThan(1e-13)
      expect(readNpy('out/modes.npy').shape).toEqual([3, 3067])
    },
  )
})
