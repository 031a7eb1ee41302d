// The worker of a live page. The user's plugins come before it in the same script.
import { createRegistry, type Plugin } from '@subspan/core'
import type { LiveModel, LiveReply, LiveRequest, LiveSolution } from '@subspan/report/internal'
import { loadRom, type Prediction, type ReducedModel } from '@subspan/study'
import { decodeLightRom } from '@subspan/study/internal'
import { BUILT_INS } from '../builtins'

const { subspanPlugins = [] } = globalThis as { subspanPlugins?: readonly Plugin[] }

/** Few enough that a slider stays quick. */
const CHECKED_ENTRIES = 2 ** 17

let rom: ReducedModel
let latest: Prediction

/** All that the page learns of a prediction. It shows `estimatedError` wherever this gives one. */
function solutionOf(prediction: Prediction): LiveSolution {
  const { parameters, status, failure, times, outputs, seconds, warnings, trust } = prediction
  const coordinates = prediction.coordinates.map(({ states }) => states.data)
  const estimatedError = prediction.estimate?.relative
  return {
    parameters,
    status,
    failure,
    times,
    outputs,
    coordinates,
    estimatedError,
    trust,
    seconds,
    warnings,
  }
}

const model: LiveModel = {
  async open(bytes) {
    const registry = createRegistry([...BUILT_INS, ...subspanPlugins])
    rom = await loadRom(registry, decodeLightRom(registry.services.linalg, bytes), {
      checkedEntries: CHECKED_ENTRIES,
    })
  },
  solve(parameters) {
    latest = rom.predict(parameters)
    return solutionOf(latest)
  },
  state: (time) => rom.states(latest, Float64Array.of(time)).data,
}

async function answer({ method, input }: LiveRequest): Promise<LiveReply> {
  try {
    return { result: await model[method](input as never) }
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) }
  }
}

addEventListener('message', async ({ data }) => {
  const reply = await answer(data)
  // A state is handed over, which spares a copy of it.
  const state = 'result' in reply && reply.result instanceof Float64Array && reply.result
  postMessage(reply, { transfer: state ? [state.buffer] : [] })
})
