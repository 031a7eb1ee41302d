import { atLeast, type Check, differs } from '../checks'
import type { Lab } from '../lab'
import { withinOfTrue } from './airfoil'
import { rotationBench } from './bench'

const SMALLER = 'The cavity is on a grid of a twentieth the size, with its own boundary layer.'

export async function cavity(lab: Lab): Promise<Check[]> {
  const { train, energyIn, rotation } = await rotationBench(lab, 'cavity.yaml')
  const plain = (await energyIn(100, await train('plain'))) ?? Number.POSITIVE_INFINITY
  const rotated = await train('rotated')
  return [
    atLeast('Cavity, plain energy ratio in window 100', plain, 1.3),
    withinOfTrue('Cavity, rotated energy ratio in window 100', await energyIn(100, rotated), 10),
    differs('Cavity, |X - I| / n', rotation(rotated), 0.1182, SMALLER),
  ]
}
