import type { DatasetFiles } from '../data/dataset'
import type { ParameterValues } from '../model/model'

/** One run of a program, which has ended. Plain data. */
export interface SolverRun {
  /** Absolute. It holds the run's files, and is kept. */
  readonly folder: string
  /** The file of all that it printed. */
  readonly log: string
  /** On the wall clock. */
  readonly seconds: number
  /** How it went wrong, as in "ended with status 1", and the end of its log. */
  readonly failure?: { readonly cause: string; readonly tail: string }
}

/** A program that makes whole runs, and leaves their results in files. */
export interface Solver {
  /** Names and default values. */
  readonly parameters: ParameterValues
  /** How to read a run. Its paths start from the run's folder. */
  readonly results: Omit<DatasetFiles, 'parameters'>
  /** Changes with all that a run depends on beside its parameters. */
  readonly digest: string
  /** An earlier run at this point that went well, within this folder. It starts nothing. */
  find(parameters: ParameterValues, within: string): Promise<SolverRun | undefined>
  /**
   * Makes a run in a folder of its own within this one, in place of any earlier one at this point.
   * It may be called twice for one point, even at once and from several machines.
   *
   * @throws InputError if no run could be made at any point, as when the program is not installed.
   */
  run(parameters: ParameterValues, within: string, signal?: AbortSignal): Promise<SolverRun>
}
