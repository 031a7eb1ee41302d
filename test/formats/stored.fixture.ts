// Models saved by a release, each beside what it predicted then. No later change may edit them.
import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { column } from '@subspan/linalg'
import { openRom } from '@subspan/study/node'
import { newRegistry } from '../compatibility/workshop.fixture'
import { PYTHON } from '../python.fixture'

export const FOLDER = fileURLToPath(new URL('.', import.meta.url))

/** Such as "v1/burgers-gnat", for `v1/burgers-gnat.rom` and `v1/burgers-gnat.json`. */
export const STORED = readdirSync(FOLDER)
  .filter((name) => /^v\d+$/.test(name))
  .flatMap((version) =>
    readdirSync(join(FOLDER, version))
      .filter((name) => name.endsWith('.rom'))
      .map((name) => `${version}/${basename(name, '.rom')}`),
  )

const SOLVER = [PYTHON, join(FOLDER, '../../examples/python-solver/solver.py'), '20']

/** What a stored model predicts, as JSON can hold it. */
export async function predictStored(name, parameters) {
  const rom = await openRom(newRegistry(), join(FOLDER, `${name}.rom`), { solver: SOLVER })
  try {
    const prediction = rom.predict(parameters)
    const { status, times, outputs, estimate } = prediction
    const states = rom.states(prediction)
    const series = {
      times,
      lastState: column(states, states.cols - 1),
      ...Object.fromEntries(Object.entries(outputs).map(([key, each]) => [`output ${key}`, each])),
      ...(estimate && { estimate: [estimate.relative] }),
    }
    const lists = Object.entries(series).map(([key, values]) => [key, Array.from(values)])
    return { parameters, status, series: Object.fromEntries(lists), trust: prediction.trust }
  } finally {
    rom.dispose()
  }
}
