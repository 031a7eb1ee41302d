import { setTimeout } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { afterEach, expect, test, vi } from 'vitest'
import { connect } from './connection'
import { slidersFor } from './sliders'
import { showSolution } from './solution-view'

afterEach(() => vi.unstubAllGlobals())

function fakeConnection(answer) {
  vi.stubGlobal(
    'Worker',
    class {
      postMessage() {
        answer(this)
      }
    },
  )
  return connect(new Uint8Array())
}

test('a frame that has been shown can be freed', async () => {
  const call = fakeConnection((worker) =>
    worker.onmessage({ data: { result: new Float64Array(8) } }),
  )
  const frame = new WeakRef(await call('state', 0))
  await call('state', 1)
  await setTimeout()
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
  expect(frame.deref()).toBeUndefined()
  expect(await call('state', 2)).toHaveLength(8)
})

test('a broken worker fails this call and every later one', async () => {
  const answer = vi.fn().mockImplementationOnce((worker) => worker.onerror({ message: 'broken' }))
  const call = fakeConnection(answer)
  await expect(call('state', 0)).rejects.toThrow('broken')
  await expect(call('state', 1)).rejects.toThrow('broken')
})

test.each([
  { trained: [2, 6], bounds: [1, 7] },
  { trained: [1, 9], bounds: [0.5, 11] },
  { trained: [0, 4], bounds: [0, 5] },
  { trained: [-4, 0], bounds: [-5, 0] },
  { trained: [-2, 2], bounds: [-3, 3] },
  { trained: [0, 0], bounds: [-0.25, 0.25] },
])('a slider trained on $trained keeps its sign, and spans $bounds', ({ trained, bounds }) => {
  expect(slidersFor({ a: 0 }, { a: trained })[0].bounds).toEqual(bounds)
})

test('an error without a bound is said in words', () => {
  const elements = { alerts: {}, status: {}, figures: {} }
  vi.stubGlobal('document', { getElementById: (id) => elements[id] })
  const trust = { error: null, upper: null, verdict: 'unknown', reasons: [] }
  showSolution({ warnings: [], seconds: 1, trust, estimatedError: Infinity })
  expect(elements.figures.innerHTML).toContain('<dd>unbounded</dd>')
})

test('a doubtful answer shows its error and each reason once, as text', () => {
  const elements = { alerts: {}, status: {}, figures: {} }
  vi.stubGlobal('document', { getElementById: (id) => elements[id] })
  const trust = {
    error: 0.12,
    upper: 0.25,
    verdict: 'doubtful',
    reasons: ['Far out.', '<b> missed.'],
  }
  showSolution({ warnings: ['Far out.'], seconds: 1, trust })
  expect(elements.figures.innerHTML).toMatch(/doubtful.*12%.*25%/s)
  expect(elements.alerts.innerHTML.match(/Far out/g)).toHaveLength(1)
  expect(elements.alerts.innerHTML).toContain('&#60;b&#62; missed.')
})
