import { type DataSource, InputError, lazy, withinFile } from '@subspan/core'
import { excerpt, parseNumber } from '../bytes/number'
import { damaged } from '../limits'
import { Dictionary, type Entry, isUnknown, type Token } from './dictionary'
import { repeat } from './foam-file'
import { readDictionary } from './parser'
import type { StoredFile } from './stored-file'
import { COMPONENTS } from './tokens'
import type { Patch } from './topology'

const TENSOR_ORDER: Readonly<Record<number, readonly string[]>> = {
  6: ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'],
  9: ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'],
}
const LOCATIONS = { vol: 'cell', point: 'point', surface: 'face' } as const
/** Conditions that mirror the cells, which leaves a scalar as it is. */
const MIRRORS = ['slip', 'symmetry', 'symmetryPlane', 'wedge']
const BEFORE_VALUES = String.raw`dimensions[^;]*;\s*internalField\s+nonuniform\s+List<\w+>\s+`
const LEAVE_OUT = 'Leave this time out with --from, or write it out with `foamDictionary -expand`.'

export interface FieldClass {
  readonly type: string
  readonly location: 'cell' | 'point' | 'face'
  readonly components: number
  readonly componentNames?: readonly string[]
  readonly hasPatches: boolean
}

/** Undefined for a class that is no field. */
export function fieldClass(type: string): FieldClass | undefined {
  const [, place, kind, internal] = /^(vol|point|surface)([A-Z]\w+)Field(::.*)?$/.exec(type) ?? []
  const components = kind && COMPONENTS[kind[0].toLowerCase() + kind.slice(1)]
  if (typeof components !== 'number') return undefined
  return {
    type,
    location: LOCATIONS[place as keyof typeof LOCATIONS],
    components,
    componentNames: TENSOR_ORDER[components],
    hasPatches: !internal && place !== 'point',
  }
}

/** The values as they are written: one for all places, or one for each. */
export interface Values {
  readonly isUniform: boolean
  readonly numbers: Float64Array
}

export function spread({ isUniform, numbers }: Values, count: () => number): Float64Array {
  return isUniform ? repeat(numbers, count()) : numbers
}

function numbersIn(tokens: readonly Token[]): Float64Array {
  const words = tokens.filter((token) => token !== '(' && token !== ')')
  return Float64Array.from(words, (word) => {
    const number = typeof word === 'string' ? parseNumber(word) : undefined
    if (number !== undefined) return number
    throw damaged(`Expected a number, but found ${excerpt(String(word))}.`)
  })
}

/** A list that came word by word, since it has no type or size, or is included. */
function listIn(tokens: readonly Token[], components: number): Float64Array {
  const start = tokens.indexOf('(')
  if (start < 0 && tokens.at(-1) === '0') return new Float64Array()
  const numbers = numbersIn(tokens.slice(Math.max(start, 0)))
  const announced = Number(tokens[start - 1])
  if (start >= 0 && (Number.isNaN(announced) || announced * components === numbers.length))
    return numbers
  throw damaged('A list of values is not as long as it is announced.')
}

function valuesOf(entry: Entry | undefined, what: string, components: number): Values {
  if (!entry || entry instanceof Dictionary) throw damaged(`It has no ${what}.`)
  const unknown = entry.find(isUnknown)
  if (unknown) throw new InputError(`Its ${what} is given by ${unknown.cause}.`, { fix: LEAVE_OUT })
  const [form, ...rest] = entry
  if (form !== 'uniform' && form !== 'nonuniform')
    throw damaged(`Its ${what} is neither uniform nor nonuniform.`)
  const isUniform = form === 'uniform'
  const list = rest.find((token) => token instanceof Float64Array)
  const numbers = isUniform ? numbersIn(rest) : (list ?? listIn(rest, components))
  if (isUniform ? numbers.length === components : numbers.length % components === 0)
    return { isUniform, numbers }
  throw damaged(`Its ${what} does not have ${components} numbers to a value.`)
}

/** A patch takes the entry of its name, else of the last of its groups, else of a pattern. */
export function conditionOn(content: Dictionary, { name, groups }: Patch): Dictionary | undefined {
  const all = content.dictionary('boundaryField')
  const group = [...(all?.entries.keys() ?? [])].findLast((key) => groups.includes(key))
  return all?.dictionary(all.literal(name) ? name : (group ?? name))
}

/** The values of a field on one rank, at one time. */
export class FieldFile {
  private readonly content: () => Dictionary
  private readonly keyword: string

  /** @param withPatches - Whether to read on, past the values inside the domain. */
  constructor(
    private readonly stored: StoredFile,
    private readonly field: FieldClass,
    root: DataSource | undefined,
    private readonly withPatches = false,
  ) {
    this.keyword = field.type.includes('::') ? 'value' : 'internalField'
    const until = withPatches ? undefined : this.keyword
    this.content = lazy(() => readDictionary(stored, { root, until }))
  }

  private values(entry: Entry | undefined, what: string): Values {
    return withinFile(this.stored.source.path, () => valuesOf(entry, what, this.field.components))
  }

  internal(): Values {
    const itemBytes = [8 * this.field.components]
    const [packed] = (!this.withPatches && this.stored.packedLists(itemBytes, BEFORE_VALUES)) || []
    if (packed) return { isUniform: false, numbers: new Float64Array(packed) }
    return this.values(this.content().literal(this.keyword), this.keyword)
  }

  /** What a function object wrote on a patch; undefined under any other condition. */
  calculated(patch: Patch): Values | undefined {
    const condition = conditionOn(this.content(), patch)
    if (condition?.words('type')[0] !== 'calculated') return undefined
    return this.values(condition.get('value'), `value on "${patch.name}"`)
  }

  /** @param cells - The cell behind each face of the patch. */
  onPatch(patch: Patch, cells: () => Int32Array): Float64Array {
    const { components } = this.field
    const condition = conditionOn(this.content(), patch)
    const type = condition?.words('type')[0] ?? ''
    if (type === 'noSlip') return new Float64Array(patch.size * components)
    if (type === 'zeroGradient' || (components === 1 && MIRRORS.includes(type)))
      if (this.field.location === 'cell') return this.inCells(cells())
    // Where ranks share a cyclic patch, each stores the other's cells and not the faces.
    const isShared = patch.neighbourRank !== undefined && this.field.location === 'cell'
    const value = isShared ? undefined : condition?.get('value')
    if (value) return spread(this.values(value, `value on "${patch.name}"`), () => patch.size)
    const reason = type ? `: the condition ${type} stores none` : ''
    throw new InputError(`It has no values on the patch "${patch.name}"${reason}.`, {
      file: this.stored.source.path,
      fix: 'Export the patch with foamToVTK; if only the first time lacks them, leave it out with --from.',
    })
  }

  private inCells(cells: Int32Array): Float64Array {
    const { isUniform, numbers } = this.internal()
    if (isUniform) return repeat(numbers, cells.length)
    const { components } = this.field
    if (cells.some((cell) => !(cell * components in numbers)))
      throw new InputError('It has fewer values than the mesh has cells.', {
        file: this.stored.source.path,
      })
    return new Float64Array(cells.length * components).map(
      (_, k) => numbers[cells[Math.floor(k / components)] * components + (k % components)],
    )
  }
}
