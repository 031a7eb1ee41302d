import { createRegistry } from '@subspan/core'
import io from '@subspan/io'
import { openFile } from '@subspan/study/node'
import { sandbox } from '../cli.fixture'
import { python } from '../python.fixture'

export const range = (count, value = (k) => k) => Array.from({ length: count }, (_, k) => value(k))

/** A folder in which a Python script has run, with what it printed and a way to open its files. */
export function written(script) {
  const box = sandbox()
  const said = []
  const logger = { warn: (text) => said.push(text), note: (text) => said.push(text) }
  const registry = createRegistry([io], { logger })

  async function open(name) {
    const file = await openFile(registry, name, { folder: box.path() })
    const entry = (wanted) => file.entries.find((one) => one.name === wanted)
    return {
      ...file,
      entry,
      values: (wanted) => [...entry(wanted).read()],
      fields: file.entries.filter(({ field }) => field).map((one) => one.name),
    }
  }
  return { ...box, open, said, printed: script && python(box.path(), script) }
}
