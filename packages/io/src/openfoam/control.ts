import { posix } from 'node:path'
import { type DataSource, InputError, lazy } from '@subspan/core'
import { Dictionary } from './dictionary'
import { readDictionary } from './parser'
import { findFoamFile, StoredFile } from './stored-file'

/** What a case's `system` folder says of its run. Fields can be read without it, so nothing here fails. */
export class RunControl {
  /** The `controlDict`. */
  readonly control = lazy(() => this.read('system/controlDict'))

  constructor(private readonly root: DataSource) {}

  /** Empty if the file is absent or faulty. */
  read(path: string): Dictionary {
    const source = findFoamFile(this.root, path)
    try {
      if (source) return readDictionary(new StoredFile(source), { root: this.root })
    } catch (error) {
      if (!InputError.is(error)) throw error
    }
    return new Dictionary()
  }

  /** Whether times are named with all their digits, as `0.000` is. */
  padsTimes(): boolean {
    return ['fixed', 'scientific'].includes(this.control().words('timeFormat')[0])
  }

  /** `purgeWrite` or the user may have removed all but the last of the times. */
  hasRun(times: readonly number[]): boolean {
    const initial = [0, this.control().number('startTime')]
    return times.length > 1 || times.some((time) => !initial.includes(time))
  }

  isSteady(region = ''): boolean {
    const schemes = this.read(posix.join('system', region, 'fvSchemes')).dictionary('ddtSchemes')
    const words = schemes?.words('default') ?? []
    const inUse = words[0] === 'none' ? [...(schemes?.entries.values() ?? [])].flat() : words
    return inUse.some((word) => word === 'steadyState' || word === 'localEuler')
  }

  /** The time between two writes, if it is fixed. */
  private writeInterval(): number {
    const control = this.control()
    const [kind = 'timeStep'] = control.words('writeControl')
    if (/^(runTime|adjustable)/.test(kind)) return control.number('writeInterval')
    const adjusts = ['yes', 'on', 'true'].includes(control.words('adjustTimeStep')[0])
    if (kind !== 'timeStep' || adjusts) return Number.NaN
    return control.number('writeInterval') * control.number('deltaT')
  }

  /** The `endTime`, if another write was due before it. */
  missedEnd(times: readonly number[]): number | undefined {
    const end = this.control().number('endTime')
    const [previous, last] = [times.at(-2) ?? Number.NaN, times.at(-1) ?? Number.NaN]
    // Where the interval varies, twice the last one is a safe bound.
    const interval = this.writeInterval() || 2 * (last - previous)
    return end - last > (1 - 1e-3) * interval ? end : undefined
  }
}
