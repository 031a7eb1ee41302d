import { withProjectionProduct } from '@subspan/basis'
import {
  BASIS,
  HYPERREDUCTION,
  type Hyperreduction,
  type Registry,
  type TrainedBasis,
} from '@subspan/core'
import type { Case } from '../case/resolve'
import type { ExecutionOptions } from '../jobs'
import { throttledAbortCheck } from '../simulation/abort'
import { basisWorkers } from './basis-workers'
import type { OnlineParts } from './parts'
import type { RomRecipe } from './recipe'
import type { TrainingWindow } from './train-windows'
import type { WorkingVariables } from './variables'
import { windowBasis } from './windows'

export interface WindowBases {
  readonly bases: readonly TrainedBasis[]
  readonly seconds: number
}

export interface BasisRequest extends Pick<OnlineParts, 'stabilizers'> {
  readonly recipe: RomRecipe
  readonly variables: WorkingVariables
  readonly windows: readonly TrainingWindow[]
}

function basisKey({ basis, stabilization, grid, windows, integrator }: RomRecipe): string {
  // The cost detector places the windows by the integrator's iterations.
  const placing = windows.at && integrator
  return JSON.stringify([
    basis,
    stabilization,
    windows.modes,
    windows.count > 1 && [grid, windows, placing],
  ])
}

export async function hyperreductionOf(
  registry: Registry,
  { hyperreduction }: RomRecipe,
): Promise<Hyperreduction | undefined> {
  return hyperreduction && registry.create(HYPERREDUCTION, hyperreduction)
}

/** The bases of a case's reduced models. Those with the same basis share one decomposition. */
export class CaseBases {
  private readonly shared = new Map<string, WindowBases>()
  private readonly waiting: Set<string>

  constructor(
    private readonly registry: Registry,
    private readonly study: Case,
    private readonly options: ExecutionOptions,
  ) {
    this.waiting = new Set(Object.keys(study.roms))
  }

  async of(request: BasisRequest): Promise<WindowBases> {
    const key = basisKey(request.recipe)
    const result = this.shared.get(key) ?? (await this.decompose(request))
    this.shared.set(key, result)
    return result
  }

  /** Lets go of a decomposition once the last model that needs it has had its turn. */
  release(name: string): void {
    const { roms } = this.study
    const key = basisKey(roms[name])
    this.waiting.delete(name)
    if (![...this.waiting].some((other) => basisKey(roms[other]) === key)) this.shared.delete(key)
  }

  /** The most modes that a hyper-reduction of any model with this basis asks for. */
  private async depthFor(recipe: RomRecipe): Promise<number> {
    const key = basisKey(recipe)
    const sharers = Object.values(this.study.roms).filter((other) => basisKey(other) === key)
    const methods = await Promise.all(
      sharers.map((other) => hyperreductionOf(this.registry, other)),
    )
    return Math.max(0, ...methods.map((method) => method?.stateModes ?? 0))
  }

  private async decompose({
    recipe,
    variables,
    windows,
    stabilizers,
  }: BasisRequest): Promise<WindowBases> {
    const { registry, options } = this
    const { services } = registry
    const { model, scaleFields } = variables
    const start = services.clock()
    const workersFor = basisWorkers(registry, options)
    const checkAbort = throttledAbortCheck(options.signal)
    const extendTo = await this.depthFor(recipe)
    const innerProduct = stabilizers
      .findLast((stabilizer) => stabilizer.innerProduct)
      ?.innerProduct?.(model)
    const started: Promise<TrainedBasis>[] = []
    for (const [index, { runs }] of windows.entries()) {
      await checkAbort()
      const spec = windowBasis(recipe, index)
      const method = await registry.create(BASIS, spec)
      const training = { model, runs, innerProduct, extendTo, scaleFields }
      const distributed = method.distributed?.train(training, workersFor(spec))
      // Workers take all the windows at once, and a failure is reported below.
      distributed?.catch(() => undefined)
      started.push(distributed ?? Promise.resolve(method.train(training)))
    }
    const bases = (await Promise.all(started)).map((trained, index) => {
      const { runs } = windows[index]
      const projecting = innerProduct
        ? withProjectionProduct(services.linalg, trained, innerProduct)
        : trained
      const basis = variables.scaleEquations(projecting, runs, services)
      // Online, 'initial' would stand for the state before the spin-up.
      return this.study.spinUp && basis.offset === 'initial'
        ? { ...basis, offset: runs[0].initialState }
        : basis
    })
    return { bases, seconds: services.clock() - start }
  }
}
