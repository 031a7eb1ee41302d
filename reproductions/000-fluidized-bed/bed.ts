import { MODEL, type Simulation } from '@subspan/core'
import { atMost, type Check, near } from '../checks'
import { type Lab, runOf } from '../lab'
import { massDrift } from './measures'

/** Table 1, in cm, g and s. */
const BED = { depth: 14.7, voidage: 0.4, diameter: 0.05, density: 1, gasDensity: 1.186e-3, viscosity: 1.8e-4 }

function ergunDrop(velocity: number): number {
  const { depth, voidage, diameter, gasDensity, viscosity } = BED
  const solids = 1 - voidage
  const viscous = (150 * viscosity * solids * velocity) / diameter
  return (depth * solids * (viscous + 1.75 * gasDensity * velocity ** 2)) / (diameter * voidage ** 3)
}

/** Over the second half of a run. */
function meanDrop({ outputs, failure }: Simulation): number | null {
  const late = outputs.pressureDrop.slice(outputs.pressureDrop.length >> 1)
  return failure ? null : late.reduce((sum, value) => sum + value, 0) / late.length
}

export async function pressureDrops(lab: Lab): Promise<Check[]> {
  const study = await lab.load('column.yaml')
  const [packed, fluidized] = (await lab.simulate({ ...study, test: [] })).train
  const weight = BED.depth * (1 - BED.voidage) * (BED.density - BED.gasDensity) * 981
  const model = await lab.registry.create(MODEL, study.model)
  return [
    near("Packed bed, pressure drop against Ergun's", meanDrop(packed), 0.05, { reference: ergunDrop(packed.parameters.inflow) }),
    near('Fluidized bed, pressure drop against its weight', meanDrop(fluidized), 0.05, { reference: weight }),
    atMost('Fluidized bed, change of the mass of solids', massDrift(model, fluidized), 1e-8),
  ]
}

export async function jet(lab: Lab): Promise<Check[]> {
  const study = await lab.load('jet.yaml')
  const [full] = (await lab.simulate(study)).train
  const model = await lab.registry.create(MODEL, study.model)
  const result = await lab.run(study)
  const worstField = (rom: string): number | null => {
    const { status, error } = runOf(result, rom)
    return status === 'ok' ? Math.max(...Object.values(error.fields).map((value) => value ?? Number.NaN)) : null
  }
  return [
    atMost('Jet, change of the mass of solids', full.failure ? null : massDrift(model, full), 1e-8),
    ...Object.keys(study.roms).map((rom) => atMost(`Jet, ${rom}: error of the worst field`, worstField(rom), 0.05)),
  ]
}
