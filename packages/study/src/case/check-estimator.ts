import { ESTIMATOR, InputError, MODEL, type Registry, withinKey } from '@subspan/core'
import { createOnlineParts } from '../rom/parts'
import type { RomRecipe } from '../rom/recipe'
import { workingVariables } from '../rom/variables'
import type { Subject } from './check-needs'
import type { Case } from './resolve'
import { variedParameters } from './varied'

/** Refuses an estimator that cannot serve this reduced model. */
export async function checkEstimator(
  registry: Registry,
  recipe: RomRecipe,
  subject: Subject,
  study: Pick<Case, 'integrator' | 'grid' | 'train'>,
): Promise<void> {
  const { estimator: spec, integrator, grid } = recipe
  if (!spec) return
  const { model } = subject
  await withinKey(['estimator'], async () => {
    if (
      registry.provider(MODEL, subject.modelId).withoutRate &&
      !registry.provider(ESTIMATOR, spec).withoutRate
    ) {
      throw new InputError(
        `The estimator "${spec.use}" needs the rate f in dx/dt = f, which the model "${subject.modelId}" lacks.`,
        { fix: 'Remove this key: every prediction has its `trust` without one.' },
      )
    }
    const estimator = await registry.create(ESTIMATOR, spec)
    const parts = await createOnlineParts(registry, recipe)
    const working = workingVariables(model, parts.stabilizers).model
    estimator.check?.({
      model: working,
      integrator: parts.integrator,
      grid,
      withinBasis: !parts.projection.refines,
      varied: variedParameters(study.train),
      sameEquations:
        working === model &&
        JSON.stringify([integrator, grid]) === JSON.stringify([study.integrator, study.grid]),
    })
  })
}
