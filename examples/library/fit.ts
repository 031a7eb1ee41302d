import basis from '@subspan/basis'
import { createRegistry } from '@subspan/core'
import steady from '@subspan/integrator-steady'
import io from '@subspan/io'
import { fitRom } from '@subspan/study'
import { openDataset, openRom, writeRom } from '@subspan/study/node'
import surrogate from '@subspan/surrogate'

const registry = createRegistry([io, basis, surrogate, steady])
const runs = await openDataset(registry, { snapshots: 'profiles.csv', parameters: 'speeds.csv' })
const { data } = await fitRom(registry, runs)
await writeRom('profiles.rom', data)

const rom = await openRom(registry, 'profiles.rom')
const prediction = rom.predict({ speed: 2.25 })
console.log(prediction.trust.verdict, rom.states(prediction).data[8])
