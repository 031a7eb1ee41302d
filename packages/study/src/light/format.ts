import type { Basis, Field } from '@subspan/core'
import { type Backend, type Matrix, matrix } from '@subspan/linalg'
import { unpackArchive } from '../archive'
import type { RomData, TrainedWindow } from '../rom/data'
import { applyPins, type PinnedValues, type Pins } from './pins'
import { dequantise, type Quantised } from './quantise'

// A light model lives in one page with the code that reads it, so this format has no version.

export interface Sketch {
  readonly quantised: Quantised
  readonly pinned: PinnedValues
}

export interface LightBasis extends Omit<Basis, 'modes' | 'dual' | 'offset'> {
  readonly modes: Sketch
  readonly offset: Basis['offset'] | Sketch
  /** Only the first window's is used online, to find the coordinates of the initial state. */
  readonly dual?: Matrix | { readonly pins: Pins; readonly pinned: PinnedValues }
}

export interface LightRom extends Omit<RomData, 'windows'> {
  readonly fields: readonly Field[]
  readonly pins: Pins
  readonly windows: readonly (Omit<TrainedWindow, 'basis'> & { readonly basis: LightBasis })[]
}

export function expand(linalg: Backend, { fields, pins, windows, ...rest }: LightRom): RomData {
  const restore = ({ quantised, pinned }: Sketch): Matrix =>
    applyPins(linalg, pins, pinned, dequantise(quantised, fields))

  function expandBasis({ modes: sketch, offset, dual, ...others }: LightBasis): Basis {
    const modes = restore(sketch)
    const isPinned = dual && 'pins' in dual
    return {
      ...others,
      modes,
      offset:
        offset === 'initial' || offset instanceof Float64Array ? offset : restore(offset).data,
      dual: isPinned
        ? applyPins(linalg, dual.pins, dual.pinned, matrix(modes.rows, modes.cols))
        : (dual ?? modes),
    }
  }

  return {
    ...rest,
    windows: windows.map((window) => ({ ...window, basis: expandBasis(window.basis) })),
  }
}

/** The data of a model that `encodeLightRom` wrote, ready for `loadRom`. */
export function decodeLightRom(linalg: Backend, bytes: Uint8Array): RomData {
  const content = unpackArchive(bytes) as { readonly exact: RomData } | { readonly light: LightRom }
  return 'exact' in content ? content.exact : expand(linalg, content.light)
}
