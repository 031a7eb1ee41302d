// Trains many reduced models on the two runs of one tiny case.
import { createRegistry, InputError, MODEL } from '@subspan/core'
import { column, columnsOf, distance } from '@subspan/linalg'
import {
  createTrainer,
  decodeRom,
  encodeRom,
  loadRom,
  resolveCase,
  simulateCase,
} from '@subspan/study'
import { expect, inject } from 'vitest'
import { BUILT_INS } from '../../apps/runner/src/builtins'
import { TINY_CASES } from './tiny-cases.fixture'

const ignore = () => undefined

export function newRegistry(warn = ignore) {
  return createRegistry(BUILT_INS, { logger: { warn, note: ignore } })
}

/** @param changes - Keys of the case in place of the tiny one's. */
export async function openWorkshop(id, changes = {}) {
  const tiny = TINY_CASES[id]
  const warnings = []
  const plain = newRegistry((message) => warnings.push(message))
  const model = await plain.create(MODEL, tiny.model)
  // Most of the time would go to making the same model again.
  const lend = () => {
    model.setParameters(model.parameters)
    return { ...model, dispose: undefined }
  }
  const registry = {
    ...plain,
    create: async (kind, part) => (kind === MODEL ? lend() : plain.create(kind, part)),
  }
  const setting = {
    model: tiny.model,
    time: tiny.time,
    spinUp: tiny.spinUp,
    parameters: { train: [{}, tiny.second], test: [{}] },
    basis: { use: 'pod', modes: 4, center: 'mean', ...tiny.basis },
    ...changes,
  }
  const source = { ...setting, model: TINY_CASES[tiny.runsOf ?? id].model }
  const simulator = tiny.runsOf ? plain : registry
  const study = await resolveCase(simulator, source)
  const { train: runs } = await simulateCase(simulator, { ...study, test: [] })
  const startsProgram = plain.provider(MODEL, id).nodeOnly
  const outcomes = new Map()

  /** A plan is an entry of `roms`, with `oneRun` if no parameter is to vary. */
  function resolve({ oneRun, ...rom }) {
    const parameters = oneRun ? {} : setting.parameters
    return resolveCase(registry, { ...setting, parameters, roms: { rom } })
  }

  async function predict(within, data) {
    const rom = await loadRom(within, data)
    try {
      const prediction = rom.predict(runs[0].parameters)
      const { status, failure, times, outputs, estimate } = prediction
      const { seconds: _, ...judged } = estimate ?? {}
      return { status, failure, times, outputs, estimate: judged, states: rom.states(prediction) }
    } finally {
      rom.dispose()
    }
  }

  async function train(plan) {
    const resolved = await resolve(plan)
    warnings.length = 0
    const evidence = inject('exhaustive')
    const trainer = createTrainer(registry, resolved, runs.slice(0, resolved.train.length), {
      evidence,
    })
    const { data } = await trainer.train('rom')
    return {
      data,
      warnings: [...warnings],
      result: await predict(startsProgram ? registry : plain, data),
    }
  }

  function outcomeOf(plan) {
    const key = JSON.stringify(plan)
    if (!outcomes.has(key)) outcomes.set(key, train(plan))
    return outcomes.get(key)
  }

  return {
    model,
    inconsistent: tiny.inconsistent,
    runs,
    grid: study.grid,
    outcomeOf,
    close: () => model.dispose?.(),

    /** The error with which the case is refused, if it is. Resolving a case runs no model. */
    refusalOf: (plan) =>
      resolve(plan).then(ignore, (error) => {
        if (InputError.is(error)) return error
        throw error
      }),

    /** Trains, saves, loads in a new registry, and expects the same bits. */
    async exercise(plan) {
      const outcome = await outcomeOf(plan)
      const saved = decodeRom(encodeRom(outcome.data))
      // A file alone may start no program.
      const allowed = { ...saved, case: { ...saved.case, model: outcome.data.case.model } }
      expect(await predict(newRegistry(), startsProgram ? allowed : saved)).toEqual(outcome.result)
      return outcome
    },

    /** The error, over that of a state that never leaves the model's start. */
    missOf({ states }) {
      const [{ states: exact, initialState }] = runs
      const total = (at) =>
        Math.hypot(...columnsOf(exact).map((state, j) => distance(state, at(j))))
      return total((j) => column(states, j)) / total(() => initialState)
    },
  }
}
