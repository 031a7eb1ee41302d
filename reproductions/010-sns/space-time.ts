import { atMost, type Check, near } from '../checks'
import { errorOf, type Lab } from '../lab'

export async function spaceTime(lab: Lab): Promise<Check[]> {
  const result = await lab.run(await lab.load('space-time.yaml'))
  const unsampled = errorOf(result, 'st-lspg')
  const limit = 1.5 * (unsampled ?? Number.NaN)
  return [
    near('Burgers, ST-LSPG error, 30 x 3 modes', unsampled, 0.03, { reference: 4.45e-4 }),
    atMost("ST-GNAT-SNS error, on the state's basis", errorOf(result, 'state'), limit, {
      reference: 4.4e-4,
    }),
    atMost('ST-GNAT-SNS error, on 40 x 6 modes', errorOf(result, 'extended'), limit, {
      reference: 5e-4,
    }),
  ]
}
