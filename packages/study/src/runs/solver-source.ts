import {
  DATASET,
  type Dataset,
  type DatasetReader,
  InputError,
  MODEL,
  type Registry,
  type RunFolder,
  SOLVER,
  type Solver,
  type SolverRun,
  withinKey,
} from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { runsOfDataset, withinMemory } from '../case/data'
import { DEFAULT_DATASET } from '../case/defaults'
import { type Case, caseAfterRuns } from '../case/resolve'
import type { CaseSolver } from '../case/solver'
import { pointsOf } from '../case/varied'
import type { FullRun } from '../results/simulation'
import type { FailedRun } from '../results/study'
import { type CaseRuns, FullModelError } from '../simulation/case-runs'
import type { SweepOptions } from '../simulation/sweep'
import { finishedOnly, pointKey, type RunMaker } from './maker'
import { runSolver } from './solver-job'

type Finished = RunFolder & SolverRun

/** What the first runs have shown. Later ones are read beside the first, and so on its mesh and times. */
interface Established {
  readonly study: Case
  readonly reference: RunFolder
  readonly like: Pick<Dataset, 'times' | 'layout'>
}

/** The runs of a program that is run whole. One that fails is named, and the study goes on without it. */
export class SolverSource {
  readonly failed: FailedRun[] = []
  private readonly made = new Map<string, FullRun>()
  private parts?: { solver: Solver; reader: DatasetReader }
  private established?: Established

  constructor(
    private readonly registry: Registry,
    private readonly given: Case & { readonly solver: CaseSolver },
    private readonly options: SweepOptions,
    /** How many runs will be held together. */
    private readonly planned: number,
  ) {}

  readonly runAt: RunMaker = async (points) => {
    const distinct = new Map(points.map((point) => [pointKey(point), point]))
    const missing = [...distinct.values()].filter((point) => !this.made.has(pointKey(point)))
    const { spec } = this.given.solver
    const { solver } = await this.load()
    const runs = await withinKey(['model'], () =>
      runSolver(this.registry, { spec, solver }, missing, this.options),
    )
    const all = runs.map((run, k): Finished => ({ ...run, point: missing[k] }))
    for (const run of all) {
      if (run.failure) this.fail(run, run.failure.cause, run.failure.tail)
    }
    await this.readEach(all.filter(({ failure }) => !failure))
    return points.map((point) => this.made.get(pointKey(point)) as FullRun)
  }

  async caseRuns(tested: boolean): Promise<CaseRuns<FullRun> & { study: Case }> {
    const { logger } = this.registry.services
    const { train: points, test } = this.given
    const all = await this.runAt([...points, ...(tested ? test : [])])
    const [trained, tests] = [all.slice(0, points.length), all.slice(points.length)]
    const [{ failure }] = trained
    if (failure && trained.every((run) => run.failure))
      throw new FullModelError({ ...trained[0], failure })
    const [train, finished] = [trained, tests].map((some) => finishedOnly(logger, some))
    if (tested && finished.length === 0)
      logger.warn('No test run is left, so the models are tested on a run that they trained on.')
    const runs = { train, test: tested && finished.length === 0 ? train.slice(0, 1) : finished }
    const { study } = this.established as Established
    return {
      ...runs,
      study: { ...study, train: pointsOf(train), test: tested ? pointsOf(runs.test) : test },
    }
  }

  private async load(): Promise<{ solver: Solver; reader: DatasetReader }> {
    this.parts ??= {
      solver: await this.registry.create(SOLVER, this.given.solver.spec),
      reader: await this.registry.create(DATASET, DEFAULT_DATASET),
    }
    return this.parts
  }

  private fail(
    { point: parameters, folder, log, seconds }: Finished,
    cause: string,
    tail = '',
  ): void {
    const ending = tail.trimEnd().replace(/^/gm, '    ')
    const summary = `${cause}. Its log is ${log}${tail.trim() && `, which ends:\n${ending}`}`
    const none = new Float64Array()
    this.failed.push({ parameters, cause, folder })
    this.made.set(pointKey(parameters), {
      ...{ parameters, seconds, iterations: 0, outputs: {} },
      ...{ times: none, initialState: none, states: matrix(0, 0) },
      failure: { status: 'unconverged', step: 0, time: 0, cause, summary },
    })
  }

  /** Results that cannot be read fail their run; if none of the first can be, the case is at fault. */
  private async readEach(runs: readonly Finished[]): Promise<void> {
    if (runs.length === 0) return
    const attempt = (some: readonly Finished[]): Promise<Dataset | InputError> =>
      this.read(some).catch((error: unknown) =>
        InputError.is(error) ? error : Promise.reject(error),
      )
    const together = await attempt(runs)
    if (!InputError.is(together)) return this.keep(runs, together)
    const sound: Finished[] = []
    for (const run of runs) {
      const fault = await attempt([...sound.slice(0, 1), run])
      if (InputError.is(fault))
        this.fail(run, `left results that cannot be used (${fault.message})`)
      else sound.push(run)
    }
    if (sound.length > 0) await this.keep(sound, await this.read(sound))
    else if (!this.established) throw together
  }

  private async read(runs: readonly Finished[]): Promise<Dataset> {
    const { solver, reader } = await this.load()
    const { reference, like } = this.established ?? {}
    const folders = reference ? [reference, ...runs] : runs
    const dataset = await reader.readFolders(solver.results, folders, this.given.solver.open, like)
    const held = Math.max(this.planned, this.made.size + runs.length) / folders.length
    return {
      ...dataset,
      states: withinMemory(this.registry.services, dataset.states, Math.max(1, held)),
    }
  }

  private async keep(runs: readonly Finished[], dataset: Dataset): Promise<void> {
    const { registry, given } = this
    const { times, layout } = dataset
    this.established ??= {
      study: await caseAfterRuns(registry, given, dataset),
      reference: runs[0],
      like: { times, layout },
    }
    const { model, grid } = this.established.study
    const read = runsOfDataset(dataset, await registry.create(MODEL, model), grid).slice(
      -runs.length,
    )
    for (const [k, { point, seconds }] of runs.entries())
      this.made.set(pointKey(point), { ...read[k], parameters: point, seconds })
  }
}
