import {
  BASIS,
  CONSTRAINT,
  HYPERREDUCTION,
  INTEGRATOR,
  InputError,
  type KeyPath,
  MODEL,
  type Model,
  type PartSpec,
  PROJECTION,
  type ProblemSize,
  type Registry,
  type RomRecipe,
  type StabilizerHook,
  withinKey,
} from '@subspan/core'
import { createOnlineParts, type NamedPart, type OnlineParts, partsOf } from '../rom/parts'
import { workingVariables } from '../rom/variables'
import { plannedGrids, windowBasis } from '../rom/windows'
import { checkWindows } from './check-windows'

interface Subject {
  readonly model: Model
  readonly modelId: string
}

export interface CheckContext extends Subject, Pick<ProblemSize, 'runs' | 'snapshotsPerRun'> {}

/** Refuses an integrator that cannot run the full model. */
export function checkIntegrator(
  registry: Registry,
  path: KeyPath,
  spec: PartSpec,
  subject: Subject,
): void {
  checkNeeds(registry, { path, kind: INTEGRATOR, spec }, subject)
  checkConstraint(registry, { path, kind: INTEGRATOR, spec }, subject)
  const { steppedBy = spec.use } = subject.model
  if (steppedBy === spec.use) return
  throw new InputError(
    `The integrator "${spec.use}" cannot simulate the model "${subject.modelId}".`,
    { path, fix: `Use ${steppedBy}; a reduced model may have a \`time\` of its own.` },
  )
}

/** Refuses a reduced model that cannot work: a missing capability, an ignored hook, an impossible size. */
export async function checkRecipe(
  registry: Registry,
  recipe: RomRecipe,
  context: CheckContext,
): Promise<void> {
  const { runs, snapshotsPerRun } = context
  for (const part of partsOf(recipe)) {
    if (part.kind !== HYPERREDUCTION) checkNeeds(registry, part, context)
  }
  checkConstraint(
    registry,
    { path: ['projection'], kind: PROJECTION, spec: recipe.projection },
    context,
  )
  checkWindows(recipe, context.model)
  const parts = await createOnlineParts(registry, recipe)
  checkHooks(recipe, parts)
  const { model } = workingVariables(context.model, parts.stabilizers)
  checkPreserved(recipe, parts)
  // A limiter refuses an unfit model as it is made.
  for (const [i, stabilizer] of parts.stabilizers.entries())
    withinKey(['stabilization', i], () => stabilizer.limit?.(model, new Int32Array(0)))

  const counts = recipe.windows.modes ?? []
  const largest = windowBasis(recipe, counts.indexOf(Math.max(...counts)))
  const basis = await withinKey(['basis'], () => registry.create(BASIS, largest))
  const modes = withinKey(['basis'], () => basis.maxModes(model))
  const size: ProblemSize = {
    unknowns: model.size,
    runs,
    snapshotsPerRun,
    modes: modes && Math.min(modes, model.size),
  }
  const setting = { ...parts, model, grid: recipe.grid }
  withinKey(['projection'], () => parts.projection.check?.(setting, size))
  for (const grid of plannedGrids(recipe))
    withinKey(['time'], () => parts.integrator.check?.(size, grid))

  const spec = recipe.hyperreduction
  if (!spec) return
  // It works on the model as the stabilizers leave it.
  const part = { path: ['hyperreduction'], kind: HYPERREDUCTION, spec }
  checkNeeds(registry, part, { ...context, model })
  await withinKey(['hyperreduction'], async () => {
    if (!parts.projection.acceptsHyperreduction) {
      const { id } = registry.provider(PROJECTION, recipe.projection)
      throw new InputError(`The projection "${id}" takes no hyper-reduction.`, {
        fix: 'Remove this key.',
      })
    }
    const hyperreduction = await registry.create(HYPERREDUCTION, spec)
    hyperreduction.check?.({ ...size, temporal: parts.projection.temporalSize?.(setting, size) })
  })
}

function checkNeeds(
  registry: Registry,
  { path, kind, spec }: NamedPart,
  { model, modelId }: Subject,
): void {
  const missing = registry
    .provider(kind, spec)
    .needs?.find((capability) => capability.of(model) === undefined)
  if (!missing) return
  const able = registry
    .providers(MODEL)
    .filter(({ id, offers }) => id !== modelId && offers?.some(({ name }) => name === missing.name))
    .map(({ id }) => id)
  throw new InputError(
    `The ${kind.name} "${spec.use}" needs the "${missing.name}" capability (${missing.summary}), which the model "${modelId}" lacks.`,
    {
      path,
      fix:
        able.length > 0
          ? `Choose another method, or a model that has it: ${able.join(', ')}.`
          : 'Choose another method.',
    },
  )
}

function checkConstraint(
  registry: Registry,
  { path, kind, spec }: NamedPart,
  { model, modelId }: Subject,
): void {
  const constraint = CONSTRAINT.of(model)
  if (!constraint || registry.provider(kind, spec).handlesConstraint) return
  const able = registry.providers(kind).filter(({ handlesConstraint }) => handlesConstraint)
  throw new InputError(
    `The ${kind.name} "${spec.use}" cannot keep the constraint that sets ${constraint.multipliers.name} in the model "${modelId}".`,
    { path, fix: `Choose one that can: ${able.map(({ id }) => id).join(', ')}.` },
  )
}

function checkHooks(recipe: RomRecipe, { projection, stabilizers }: OnlineParts): void {
  for (const [i, stabilizer] of stabilizers.entries()) {
    const hooks = Object.keys(stabilizer) as StabilizerHook[]
    const ignored = hooks.find((hook) => stabilizer[hook] && !projection.honours.includes(hook))
    if (!ignored) continue
    throw new InputError(
      `The stabilizer "${recipe.stabilization[i].use}" works through the "${ignored}" hook, which the projection "${recipe.projection.use}" cannot honour.`,
      { path: ['stabilization', i], fix: 'Choose another projection, or remove the stabilizer.' },
    )
  }
}

function checkPreserved(recipe: RomRecipe, { projection, integrator }: OnlineParts): void {
  const lost = integrator.needs?.find(
    ({ name }) => !projection.preserves?.some((kept) => kept.name === name),
  )
  if (!lost) return
  throw new InputError(
    `The integrator "${recipe.integrator.use}" needs the "${lost.name}" capability (${lost.summary}), which the projection "${recipe.projection.use}" does not preserve.`,
    { path: ['time'], fix: 'Give this reduced model a `time` of its own, or another projection.' },
  )
}
