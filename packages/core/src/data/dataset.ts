import type { OutputHistories } from '../model/capabilities'
import type { Geometry } from '../model/geometry'
import type { ParameterValues } from '../model/model'
import type { InnerProduct } from '../reduction/basis'
import type { LargeMatrix } from '../storage/large-matrix'
import type { ViewGrid } from './contents'
import type { LoadedFile } from './file-option'
import type { FieldLayout } from './format'
import type { OpenFile } from './open'
import type { StateField } from './state-fields'

/** What is known of snapshots that come with no equations. Plain data. */
export interface SnapshotLayout {
  readonly name: string
  readonly first: Float64Array
  /** The fields, one after another. Without it the state is the one field `name`, as `mesh` places it. */
  readonly fields?: readonly StateField[]
  /** The entries that have no value in any snapshot. The states hold 0 there, and predictions NaN. */
  readonly missing?: Int32Array
  readonly mesh?: Pick<FieldLayout, 'location' | 'components'> & { readonly grid: ViewGrid }
  /** The same mesh, if it can be drawn in a plane. */
  readonly geometry?: Geometry
  readonly weights?: InnerProduct
}

/** Runs that were made elsewhere. */
export interface Dataset {
  /** One for each run. A single run without parameters has `{}`. */
  readonly points: readonly ParameterValues[]
  /** Of each run. Steady data have the one time 0. */
  readonly times: Float64Array
  /** One to a column: all the times of the first run, then those of the next. */
  readonly states: LargeMatrix
  /** For each run, named numbers at those times, such as a drag. */
  readonly outputs?: readonly OutputHistories[]
  /** By field: the largest error, relative to its variation, of mapping a run from another mesh. */
  readonly mappingErrors?: Readonly<Record<string, number>>
  /** For each run, what to call it in a message. */
  readonly names?: readonly string[]
  /** The fields' names, their mesh and their weights, where files gave them. */
  readonly layout?: LoadedFile<SnapshotLayout>
}

/** The files of a dataset, each as `FILE` or `FILE:NAME`. The keys are those of a case's `data`. */
export interface DatasetFiles {
  readonly snapshots: string | readonly string[]
  readonly along?: 'rows' | 'columns' | 'files'
  /** `U`, `U,p` or a list. `cell:U` and `point:U` settle a clash, and `wall:p` is on a patch. */
  readonly field?: string | readonly string[]
  readonly last?: boolean
  /** The times to take: those within these two, and of them every so many. */
  readonly from?: number
  readonly to?: number
  readonly every?: number
  /** How the points of one file are paired with those of another. @defaultValue coordinates */
  readonly match?: 'coordinates' | 'order' | 'nearest'
  /** Leave out the points that are missing in `every` snapshot, or in `any`. @defaultValue every */
  readonly missing?: 'every' | 'any'
  /**
   * For meshes whose points differ: `predict` them with the fields, or keep the first mesh `fixed`.
   *
   * @defaultValue `predict` if they differ
   */
  readonly shapes?: 'predict' | 'fixed'
  /** `PATH:COLUMN` by name. The path is relative to each run. */
  readonly outputs?: Readonly<Record<string, string>>
  /** A table, a file for each parameter by name, or a list of either. */
  readonly parameters?: ParameterFiles | readonly ParameterFiles[]
  /** The times of every run, or a file for each. */
  readonly times?: string | readonly string[]
  readonly mesh?: string
  readonly weights?: string
}

type ParameterFiles = string | Readonly<Record<string, string>>

/** Opens `FILE` or `FILE:NAME`. */
export interface DataOpener {
  (reference: string): Promise<OpenFile>
  /**
   * What a pattern such as `run*.h5:/u` stands for. A name that exists, or is no pattern, stands for itself.
   *
   * @param within - The path of an open folder, or of a file in one, to look in. It may find nothing there.
   */
  readonly expand?: (pattern: string, within?: string) => Promise<string[]>
}

/** The folder that a solver has left one run in. */
export interface RunFolder {
  /** Absolute. */
  readonly folder: string
  readonly point: ParameterValues
}

/** Assembles files into runs. */
export interface DatasetReader {
  /**
   * The states stay in their files until they are read.
   *
   * @param defaultTimes - For files that give none.
   */
  read(files: DatasetFiles, open: DataOpener, defaultTimes?: Float64Array): Promise<Dataset>
  /**
   * One run from each folder, from which the paths in `files` start.
   *
   * @param like - An earlier result that began with the same folder. This one gets its times and entries.
   */
  readFolders(
    files: Omit<DatasetFiles, 'parameters'>,
    runs: readonly RunFolder[],
    open: DataOpener,
    like?: Pick<Dataset, 'times' | 'layout'>,
  ): Promise<Dataset>
}
