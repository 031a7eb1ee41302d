import { InputError } from '@subspan/core'
import * as z from 'zod'
import { openArchive, packArchive } from '../archive'
import type { RomData } from './data'
import { mapPrograms } from './programs'
import { damagedManifest, migrate, ROM_FORMAT_VERSION, readableVersion } from './versions'

const FORMAT = 'subspan-rom'

const vector = z.instanceof(Float64Array)
const dense = z.object({ rows: z.int(), cols: z.int(), data: vector })
const part = z.looseObject({ use: z.string() })
const grid = z.object({
  start: z.number(),
  step: z.number(),
  steps: z.int().positive(),
  saveEvery: z.int().positive(),
  steady: z.boolean(),
})

const box = z.object({ names: z.array(z.string()), low: vector, width: vector })
const checks = z.array(z.object({ parameters: z.record(z.string(), z.number()) }))

/** What the study itself reads; a projection's own data is its business. Other keys pass. */
const outline = z.object({
  name: z.string(),
  case: z.object({
    name: z.string(),
    model: part,
    rom: z.object({
      projection: part,
      stabilization: z.array(part),
      estimator: part.optional(),
      basis: part,
      integrator: part,
      grid,
    }),
  }),
  providers: z.array(
    z.object({ kind: z.string(), id: z.string(), plugin: z.string(), version: z.string() }),
  ),
  unknowns: z.int().positive(),
  initialState: vector.optional(),
  affineStart: z
    .object({ lowest: vector, changes: z.array(z.object({ name: z.string(), change: vector })) })
    .optional(),
  training: z.object({
    points: z.array(z.record(z.string(), z.number())),
    range: z.record(z.string(), z.tuple([z.number(), z.number()])),
    spread: z
      .array(z.object({ name: z.string(), fields: z.array(z.int()), variance: z.number() }))
      .optional(),
  }),
  evidence: z
    .object({
      accuracy: z.number(),
      gaps: z.object({ box, sites: dense, lengths: vector, difficulty: vector }),
      hull: z.object({ box, points: dense, axes: dense, extents: vector }),
      replays: checks,
      tests: checks,
      leftOut: checks,
    })
    .optional(),
  windows: z
    .array(
      z.object({
        grid,
        basis: z.object({
          modes: dense,
          dual: dense,
          offset: z.union([vector, z.literal('initial')]),
          spectra: z.array(z.unknown()),
        }),
        projection: z.looseObject({}),
        handover: z.object({ matrix: dense, shift: vector }).optional(),
        largestNorm: z.number(),
      }),
    )
    .min(1),
})

/** The bytes of a `.rom` file: a zip of `manifest.json` and `.npy` arrays. */
export function encodeRom(data: RomData): Uint8Array {
  const narrow = data.case.rom.significantBits !== undefined
  return packArchive({ format: FORMAT, formatVersion: ROM_FORMAT_VERSION, ...data }, { narrow })
}

/**
 * Reads the bytes of a `.rom` file of this or any earlier release, for `loadRom`. It imports no
 * package and starts no program.
 *
 * @throws InputError if they are damaged, or from a later release.
 */
export function decodeRom(bytes: Uint8Array): RomData {
  const archive = openArchive(bytes)
  const { format, formatVersion } = (archive.manifest ?? {}) as Record<string, unknown>
  if (format !== FORMAT)
    throw new InputError('This is not a Subspan model.', {
      fix: 'Give a .rom file written by `subspan train` or `subspan run`.',
    })
  // This comes before the arrays, which a later version may store in another way.
  const version = readableVersion(formatVersion)
  const content = migrate(archive.content() as Record<string, unknown>, version)
  const { format: _format, formatVersion: _version, ...data } = content
  const [fault] = outline.safeParse(data, { jitless: true }).error?.issues ?? []
  if (fault) throw damagedManifest(fault.path.join('.'))
  const study = mapPrograms(data.case, (program) => ({ ...program, mayStart: false }))
  return { ...data, case: study } as unknown as RomData
}
