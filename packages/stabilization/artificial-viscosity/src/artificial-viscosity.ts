import { addOperators, eigenvalueChart, systemMatrix } from '@subspan/basis'
import { GRID_DERIVATIVES, type Provider, type ReducedTerm, type Stabilizer } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import * as z from 'zod'

const options = z.strictObject({
  viscosity: z
    .number()
    .nonnegative()
    .describe('The factor on the Laplacian of every field, in the units of the model.'),
})

/** The multiples of the viscosity that the root locus shows. */
const LOCUS = [0, 0.5, 1, 2]

export const artificialViscosity: Provider<Stabilizer, typeof options> = {
  id: 'artificial-viscosity',
  summary: 'Adds a Laplacian of the modes to the projected equations.',
  citation:
    'Lucia and Beran, "Projection methods for reduced order models of compressible flows", eqs. (26) and (37).',
  options,
  needs: [GRID_DERIVATIVES],
  create: ({ viscosity }, { linalg }) => ({
    closure(training) {
      const derivatives = GRID_DERIVATIVES.require(training.model)
      const { terms } = training.project({
        terms: [{ linear: (x, out) => derivatives.apply('laplacian', x, out) }],
      })
      // The projected constant is left out: the base state feels no viscosity.
      const { rows, cols, data } = terms[0].linear ?? matrix(0, 0)
      const added = (factor: number): { terms: ReducedTerm[] } => ({
        terms: [{ factors: [], linear: { rows, cols, data: data.map((x) => factor * x) } }],
      })
      const locus = [...new Set(LOCUS.map((share) => share * viscosity))].map((factor) => {
        const operators = addOperators(training.operators, added(factor))
        return [`viscosity ${factor}`, systemMatrix(linalg, operators, training)] as const
      })
      const remark = `This model has viscosity ${viscosity}.`
      training.report(eigenvalueChart(linalg, 'Root locus in the viscosity', locus, remark))
      return added(viscosity)
    },
  }),
}
