// A program as it was written against the first release. No later change may edit it.
import basis from '@subspan/basis'
import { createRegistry } from '@subspan/core'
import burgers from '@subspan/fom-cdr/burgers'
import hyperreduction from '@subspan/hyperreduction'
import multistep from '@subspan/integrator-multistep'
import lspg from '@subspan/projection-lspg'
import {
  autoStudy,
  compare,
  createTrainer,
  decodeRom,
  encodeRom,
  loadRom,
  outputDerivatives,
  predictTable,
  resolveCase,
  runStudy,
  simulateCase,
  trainRom,
} from '@subspan/study'

const SETTING = {
  model: { use: 'burgers', cells: 40 },
  time: { use: 'backward-euler', step: 0.01, end: 0.3 },
  parameters: { train: { grid: { inflow: [1.2, 1.35, 1.5] } }, test: [{ inflow: 1.3 }] },
  basis: { use: 'pod', modes: 8, center: 'initial' },
}
const ROM = { projection: 'lspg', hyperreduction: { use: 'sns', modes: 16, samples: 24 } }

export async function firstReleaseProgram() {
  const warnings = []
  const logger = { warn: (message) => warnings.push(message), note: () => undefined }
  const registry = createRegistry([burgers, multistep, basis, lspg, hyperreduction], { logger })
  const saved = encodeRom(await trainRom(registry, { ...SETTING, rom: ROM }))
  const rom = await loadRom(createRegistry([burgers, multistep, lspg]), decodeRom(saved))
  const prediction = rom.predict({ inflow: 1.3 })

  const study = await resolveCase(registry, { ...SETTING, roms: { sns: ROM } })
  const { train, test } = await simulateCase(registry, study)
  const { data } = await createTrainer(registry, study, train).train('sns')
  const [row] = await predictTable(registry, data, [{ inflow: 1.42 }])
  const [run] = (await runStudy(registry, study)).summary.runs
  const said = [...warnings, ...prediction.warnings]
  const { search } = await autoStudy(registry, study, { tolerance: 0.05, budget: 3 })
  return {
    mean: prediction.outputs.mean.at(-1),
    slope: outputDerivatives(rom, { inflow: 1.3 }).by.inflow.mean.at(-1),
    firstCell: rom.states(prediction).data.at(-40),
    compared: compare(registry.services.linalg, rom, prediction, test[0]).error.relative,
    row: row.outputs.mean.at(-1),
    run: [run.status, run.modes, run.samples, run.error.relative, run.error.projection],
    search: [search.met, search.tolerance, search.validation.length],
    warnings: said,
  }
}
