import type { Geometry } from '../model/geometry'
import type { ParameterValues } from '../model/model'
import type { InnerProduct } from '../reduction/basis'
import type { LargeMatrix } from '../storage/large-matrix'
import type { ViewGrid } from './contents'
import type { LoadedFile } from './file-option'
import type { FieldLayout } from './format'
import type { OpenFile } from './open'

/** What is known of snapshots that come with no equations. Plain data. */
export interface SnapshotLayout {
  readonly name: string
  readonly first: Float64Array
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
  /** The field's name, its mesh and its weights, where files gave them. */
  readonly layout?: LoadedFile<SnapshotLayout>
}

/** The files of a dataset, each as `FILE` or `FILE:NAME`. The keys are those of a case's `data`. */
export interface DatasetFiles {
  readonly snapshots: string | readonly string[]
  readonly along?: 'rows' | 'columns' | 'files'
  readonly field?: string
  readonly last?: boolean
  /** A table, a file for each parameter by name, or a list of either. */
  readonly parameters?: ParameterFiles | readonly ParameterFiles[]
  readonly times?: string
  readonly mesh?: string
  readonly weights?: string
}

type ParameterFiles = string | Readonly<Record<string, string>>

/** Assembles files into runs. */
export interface DatasetReader {
  /**
   * The states stay in their files until they are read.
   *
   * @param defaultTimes - For files that give none.
   */
  read(
    files: DatasetFiles,
    open: (reference: string) => Promise<OpenFile>,
    defaultTimes?: Float64Array,
  ): Promise<Dataset>
}
