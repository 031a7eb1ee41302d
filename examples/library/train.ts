import basis from '@subspan/basis'
import { createRegistry } from '@subspan/core'
import burgers from '@subspan/fom-cdr/burgers'
import hyperreduction from '@subspan/hyperreduction'
import multistep from '@subspan/integrator-multistep'
import lspg from '@subspan/projection-lspg'
import { type TrainingInput, trainRom } from '@subspan/study'
import { openRom, writeRom } from '@subspan/study/node'

const registry = createRegistry([burgers, multistep, basis, lspg, hyperreduction])
const input: TrainingInput = {
  model: { use: 'burgers', cells: 200 },
  time: { use: 'backward-euler', step: 2e-3, end: 0.5 },
  parameters: { train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5] } } },
  basis: { use: 'pod', modes: 20, center: 'initial' },
  rom: { projection: 'lspg', hyperreduction: { use: 'gnat', modes: 40, samples: 60 } },
}
const trained = await trainRom(registry, input, {
  signal: AbortSignal.timeout(60_000),
  onProgress: (share, stage) => share === 0 && console.error(stage),
})
await writeRom('public/burgers.rom', trained)

const rom = await openRom(registry, 'public/burgers.rom')
const { status, outputs } = rom.predict({ inflow: 1.35 })
console.log(status, outputs.mean.at(-1))
