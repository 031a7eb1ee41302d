import { type DataSource, type FieldLayout, InputError } from '@subspan/core'
import { type FoamFile, readFoamFile } from './foam-file'

const COMPONENTS = { Scalar: 1, Vector: 3, SphericalTensor: 1, SymmTensor: 6, Tensor: 9 }
const FIELD_CLASS = new RegExp(`^(vol|point)(${Object.keys(COMPONENTS).join('|')})Field(::.*)?$`)

/** Undefined for a class that is no field on cells or points. */
export function fieldLayout(className: string): FieldLayout | undefined {
  const [, place, kind] = FIELD_CLASS.exec(className) ?? []
  if (!place) return undefined
  return {
    location: place === 'vol' ? 'cell' : 'point',
    components: COMPONENTS[kind as keyof typeof COMPONENTS],
  }
}

/** Moves past the keyword of the values, and tells whether they are uniform. */
function seekValues(file: FoamFile): boolean {
  const keyword = file.className.includes('::') ? 'value' : 'internalField'
  for (let word = file.word(); word !== keyword; word = file.word()) {
    if (!word) throw file.unexpected(word, keyword)
  }
  const form = file.word()
  if (/^[$#]/.test(form) || /^[$#]/.test(file.peek())) {
    throw new InputError('Its values are given by a macro.', {
      fix: 'Write them out with `foamDictionary -expand`, or leave this time out.',
    })
  }
  if (form !== 'uniform' && form !== 'nonuniform')
    throw file.unexpected(form, 'uniform or nonuniform')
  if (file.peek().startsWith('List<')) file.word()
  return form === 'uniform'
}

/** The values inside the domain. A uniform field is spread over `count` places. */
export function readInternalField(
  source: DataSource,
  { components }: FieldLayout,
  count = 1,
): Float64Array {
  return readFoamFile(source, (file) =>
    seekValues(file) ? file.uniform(count, components) : file.list('scalar', components),
  )
}
