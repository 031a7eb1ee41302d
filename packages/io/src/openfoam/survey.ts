// What a case says of how it is run, for a study to start from. Placeholders may stand for its numbers.
import type { DataSource } from '@subspan/core'
import { latin1, readAll } from '../bytes/source'
import { RunControl } from './control'
import { Dictionary } from './dictionary'
import { fieldClass } from './field-file'
import { isProcessorName, isTimeName, regionNames } from './folders'
import { foamClass } from './header'
import { namesIn } from './store'
import { findFoamFile } from './stored-file'

/** A value in a file of the case, which could be a parameter. */
export interface CaseSetting {
  readonly what: string
  readonly file: string
  readonly value: string
  /** What to call it, and the value with a placeholder of that name. */
  readonly name: string
  readonly replacement: string
  readonly number: number
}

export interface CaseSurvey {
  readonly application?: string
  readonly isSteady: boolean
  readonly hasMesh: boolean
  /** Those on cells that the solver writes, as far as the case shows. */
  readonly fields: readonly string[]
  /** Those that it starts from, but may never write. */
  readonly otherFields: readonly string[]
  /** `PATH:COLUMN` by name. */
  readonly outputs: Readonly<Record<string, string>>
  readonly settings: readonly CaseSetting[]
  /** The names that an earlier run has left. */
  readonly leftovers: readonly string[]
}

/** A case may hold the fields of several turbulence models, and the solver writes those of one. */
const TURBULENCE_FIELDS = ['k', 'epsilon', 'omega', 'nuTilda', 'nut', 'alphat', 'v2', 'f', 'R']
const FIELDS_BY_MODEL: readonly [model: RegExp, fields: string[]][] = [
  [/kEpsilon|KE$/i, ['k', 'epsilon', 'nut']],
  [/kOmega/, ['k', 'omega', 'nut']],
  [/SpalartAllmaras/, ['nuTilda', 'nut']],
  [/kEqn/i, ['k', 'nut']],
]

function cellFields(root: DataSource, time: string): string[] {
  const regions = regionNames(root)
  return (regions.length > 0 ? regions : ['']).flatMap((region) => {
    const folder = root.find(region ? `${time}/${region}` : time)
    const isOnCells = (name: string): boolean => {
      const source = folder && findFoamFile(folder, name)
      return !!source && !source.list() && fieldClass(foamClass(source))?.location === 'cell'
    }
    // setFields starts from such a file as alpha.water.orig.
    const spare = (folder?.list() ?? []).filter((name) => name.endsWith('.orig'))
    const names = [...namesIn(folder), ...spare].filter(isOnCells)
    const plain = new Set(names.map((name) => name.replace(/\.orig$/, '')))
    return [...plain].map((name) => (region ? `${region}:${name}` : name))
  })
}

function turbulenceFields(run: RunControl): string[] {
  const all = ['turbulenceProperties', 'momentumTransport'].map((name) =>
    run.read(`constant/${name}`),
  )
  const [model = ''] = all.flatMap((properties) => {
    const [type = ''] = properties.words('simulationType')
    return ['model', `${type}Model`].flatMap((key) => properties.dictionary(type)?.words(key) ?? [])
  })
  return FIELDS_BY_MODEL.find(([pattern]) => pattern.test(model))?.[1] ?? []
}

/** The versions of openfoam.org are numbered 7, 8, ..., and name the file otherwise. */
function coefficientFile(root: DataSource, folder: string): string {
  const names = ['coefficient.dat', 'forceCoeffs.dat']
  const isFoundation = /^(\d\d?|dev)$/.test(process.env.WM_PROJECT_VERSION ?? '')
  const found = names.find((name) => root.find(`${folder}/${name}`))
  return `${folder}/${found ?? names[isFoundation ? 1 : 0]}`
}

function forceOutputs(
  root: DataSource,
  control: Dictionary,
  start: string,
): Record<string, string> {
  const functions = [...(control.dictionary('functions')?.entries ?? [])]
  const file = root.find('system/controlDict')
  const included = latin1(file ? readAll(file) : new Uint8Array()).matchAll(
    /^\s*#includeFunc\s+(forceCoeffs\w*)\s*$/gm,
  )
  const names = [
    ...functions
      .filter(
        ([, entry]) => entry instanceof Dictionary && entry.words('type')[0] === 'forceCoeffs',
      )
      .map(([name]) => name),
    ...Array.from(included, ([, name]) => name),
  ]
  const outputs = names.flatMap((name) => {
    const path = coefficientFile(root, `postProcessing/${name}/${start}`)
    const suffix = names.length > 1 ? `_${name}` : ''
    return [
      [`drag${suffix}`, `${path}:Cd`],
      [`lift${suffix}`, `${path}:Cl`],
    ]
  })
  return Object.fromEntries(outputs)
}

/** The first patch that is given a velocity, an inlet if there is one. */
function velocity(run: RunControl, initial: string): CaseSetting[] {
  const file = `${initial}/U`
  const patches = [...(run.read(file).dictionary('boundaryField')?.entries ?? [])]
  const settings = patches.flatMap(([patch, entry]) => {
    if (!(entry instanceof Dictionary) || !/^(fixedValue|freestream)/.test(entry.words('type')[0]))
      return []
    const words = [...entry.words('freestreamValue'), ...entry.words('value')].slice(2, 5)
    const sizes = words.map((word) => Math.abs(Number(word)))
    const largest = sizes.indexOf(Math.max(...sizes))
    if (!(sizes[largest] > 0)) return []
    return {
      what: `velocity on ${patch}`,
      file,
      value: `(${words.join(' ')})`,
      name: 'speed',
      replacement: `(${words.with(largest, '{{speed}}').join(' ')})`,
      number: Number(words[largest]),
    }
  })
  const inlets = settings.filter(({ what }) => /inlet|inflow/i.test(what))
  return [...inlets, ...settings].slice(0, 1)
}

function viscosity(run: RunControl): CaseSetting[] {
  return ['constant/transportProperties', 'constant/physicalProperties'].flatMap((file) => {
    const value = run.read(file).words('nu').at(-1) ?? ''
    const number = Number(value)
    return number > 0
      ? { what: 'viscosity', file, value, name: 'nu', replacement: '{{nu}}', number }
      : []
  })
}

export function surveyCase(root: DataSource): CaseSurvey {
  const run = new RunControl(root)
  const control = run.control()
  const names = [...(root.list() ?? [])].sort()
  const times = names.filter(isTimeName).sort((a, b) => Number(a) - Number(b))
  const start = control.number('startTime') || 0
  const later = times.filter((name) => Number(name) > start)
  const first = times.find((name) => Number(name) === start)
  const isRestored = names.includes('0.orig') && (!first || names.includes('Allrun'))
  const initial = isRestored ? '0.orig' : (first ?? '0')

  const given = cellFields(root, initial)
  const written = cellFields(root, later.at(-1) ?? initial)
  const unused = TURBULENCE_FIELDS.filter((name) => !turbulenceFields(run).includes(name))
  const fields = given.filter((name) =>
    later.length > 0 ? written.includes(name) : !unused.includes(name),
  )
  const isLeftover = (name: string): boolean =>
    isProcessorName(name) || /^(log(\..*)?|postProcessing|VTK)$/.test(name)
  const regions = regionNames(root)
  return {
    application: control.words('application')[0],
    isSteady: run.isSteady(regions[0]),
    hasMesh: regions.length > 0 || !!findFoamFile(root, 'constant/polyMesh/faces'),
    fields: given.length > 0 ? fields : written,
    otherFields: given.filter((name) => !fields.includes(name)),
    outputs: forceOutputs(root, control, first ?? String(start)),
    settings: [...velocity(run, initial), ...viscosity(run)],
    leftovers: [...later, ...names.filter(isLeftover)],
  }
}
