import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

const SMALL = ['model.cells=30', 'basis.modes=10', 'time.step=0.005'].flatMap((each) => [
  '--set',
  each,
])

function onOneAndTwoThreads(box, command: string[]) {
  const [one, two] = [1, 2].map((jobs) => ({
    ...box.json([...command, '--jobs', String(jobs), '--out', `jobs-${jobs}`]).timeParallel,
    states: box.readNpy(`jobs-${jobs}/states.npy`).data,
  }))
  expect([one.threads, two.threads]).toEqual([1, 2])
  expect(two.corrections).toBeGreaterThan(0)
  expect(two.states).toEqual(one.states)
}

test('a saved model under parareal gives the same bits on one thread and on two', () => {
  const box = sandbox()
  box.json(['train', 'parareal', ...SMALL, '--jobs', '1', '--out', '.'])
  onOneAndTwoThreads(box, ['predict', 'steps.rom', '--param', 'inflow=1.42'])
})

test('so does a full model', () => {
  onOneAndTwoThreads(sandbox(), ['simulate', 'parareal', ...SMALL, '--set', 'time.use=parareal'])
})
