// What hyper-reduced MP-LSVT gains on the two flame examples. One thread.
import { selectBackend } from '@subspan/linalg/node'
import { compare, loadRom } from '@subspan/study'
import { bestOf, report, reportSpeedup } from './measure'
import { quietRegistry, simulateExample } from './online-setup'

const registry = quietRegistry(selectBackend())
const { linalg } = registry.services

console.log(`back end: ${linalg.name}`)
for (const [example, name] of Object.entries({
  flame: 'mp-lsvt-sampled',
  'flame-forcing': 'mp-lsvt',
})) {
  const { tests, train } = await simulateExample(registry, example)
  const rom = await loadRom(registry, await train(name))
  for (const full of tests) {
    const label = `${example} at a forcing of ${full.parameters.forcing}`
    const { relative } = compare(linalg, rom, rom.predict(full.parameters), full).error
    const online = bestOf(30, () => rom.predict(full.parameters))
    report(`${label}, error`, relative ?? Number.NaN, { atMost: 0.01 })
    reportSpeedup(`${label}, times faster than the full model`, online, full.seconds, {
      atLeast: 5,
    })
  }
}
