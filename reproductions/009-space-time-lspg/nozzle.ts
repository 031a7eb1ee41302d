import { type Check, differs, near } from '../checks'
import { errorOf, type Lab } from '../lab'

const SUBSTITUTE =
  "The nozzle is a substitute: on the paper's data the shock leaves through the inlet within the first five of its 600 steps."

export async function nozzle(lab: Lab): Promise<Check[]> {
  const result = await lab.run(await lab.load('nozzle.yaml'))
  return [
    near('Nozzle, LSPG error with 50 modes', errorOf(result, 'lspg-50'), 0.05, {
      published: 8.31e-6,
      reference: 7.1e-3,
      differs: SUBSTITUTE,
    }),
    {
      ...differs(
        'Nozzle, LSPG error with 30 modes',
        errorOf(result, 'lspg-30'),
        null,
        'An independent calculation of the substitute gives a smaller error. The cause is not known.',
      ),
      reference: 4.9e-3,
    },
    {
      ...differs(
        'Nozzle, LSPG error with 50 modes of scaled fields',
        errorOf(result, 'scaled-50'),
        null,
        'The reference divides the fields by 2, 1e3 and 5e5; we divide each by its root mean square.',
      ),
      reference: 1.7e-3,
    },
    differs('Nozzle, ST-LSPG-1 error', errorOf(result, 'st-lspg-1'), 7.6e-3, SUBSTITUTE),
  ]
}
