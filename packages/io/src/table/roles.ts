import { splitUnit } from './units'

/** What the heading of a column says that it is, if not a field. */
export type Role =
  | {
      readonly kind: 'coordinate'
      readonly axis: number
      /** Of two columns for one axis, the lower rank gives the grid. */
      readonly rank: number
    }
  | { readonly kind: 'index'; readonly ofPlaces: boolean }
  | { readonly kind: 'time' }
  | { readonly kind: 'step' }
  | { readonly kind: 'mask'; readonly rule: MaskRule }

export type MaskRule = 'not 0' | '0' | '0 or less'

/** The rank of a distance along a line, which serves only where there are no other coordinates. */
export const DISTANCE = 2

const PLACE =
  '(?:coord(?:inate)?s?|position|pos|centroid|(?:cell)?cent(?:er|re)s?|points?|location)'
const AXIS = new RegExp(`^(?:([xyz])${PLACE}|${PLACE}([xyz]))$`)
const NUMBERED_AXIS = /^(?:points|coord(?:inate)?s?|cell ?cent(?:er|re)s?)[:_[ ]([012])\]?$/i
const GEOGRAPHIC = [/^lon(g|gitude)?$/, /^lat(itude)?$/]
const PLACE_INDEX =
  /^((node|cell|point|element|elem|vertex|face|probe)(number|num|no|id|ids|index|label)?|vtk(original\w+|ghosttype|compositeindex|blockcolors)|global(node|element)id|celltype|processid|pointsmagnitude|structuredcoordinates\d)$/
const INDEX = /^(id|idx|index|no|nr|row|rowid|unnamed0|level0)$/
const TIME = /^((flow|physical|solution|simulation|sim)?times?|timevalue)$/
const STEP = /^(timestep|step|iter|iteration|frame)(number|index)?$/
const SECONDS = /^([mµun]?s|sec(onds?)?|min|h|hr|d|days?)$/
const MASKS: readonly (readonly [RegExp, MaskRule])[] = [
  // OpenPIV; DaVis, PIVlab and ParaView; TSI Insight.
  [/^(mask|masked|flags?|invalid)$/, 'not 0'],
  [/^(isvalid|valid|vectortype|typevector|vtkvalidpointmask)$/, '0'],
  [/^chc$/, '0 or less'],
]

function coordinateRole(name: string, word: string): Role | undefined {
  const found = (axis: number, rank: number): Role => ({ kind: 'coordinate', axis, rank })
  const [, before, after] = AXIS.exec(word) ?? []
  if (before ?? after) return found('xyz'.indexOf(before ?? after), 0)
  const numbered = NUMBERED_AXIS.exec(name)
  if (numbered) return found(Number(numbered[1]), 0)
  // Also in units of a length, as in x/D.
  const letter = /^([xyz])(\/\w+)?$/i.exec(name)
  if (letter) return found('xyz'.indexOf(letter[1].toLowerCase()), 1)
  const geographic = GEOGRAPHIC.findIndex((pattern) => pattern.test(word))
  if (geographic >= 0) return found(geographic, 1)
  return /^(distance|arclength|position)$/.test(word) ? found(0, DISTANCE) : undefined
}

export function roleOf(heading: string): Role | undefined {
  if (heading.includes('@')) return undefined
  // A spreadsheet may put COMSOL's comment mark within the quotes.
  const { name, unit } = splitUnit(heading.replace(/^% /, ''))
  const word = name.toLowerCase().replace(/[\s_.:[\]#-]/g, '')
  if (PLACE_INDEX.test(word)) return { kind: 'index', ofPlaces: true }
  if (INDEX.test(word)) return { kind: 'index', ofPlaces: false }
  // T is a temperature, unless its unit says otherwise.
  const isT = word === 't' && (unit ? SECONDS.test(unit) : name === 't')
  if (isT || TIME.test(word)) return { kind: 'time' }
  if (STEP.test(word)) return { kind: 'step' }
  const mask = MASKS.find(([pattern]) => pattern.test(word))
  return mask ? { kind: 'mask', rule: mask[1] } : coordinateRole(name, word)
}

/** Whether a column under this heading holds names, of which some may look like numbers. */
export function headsNames(heading: string): boolean {
  return /^((run|case|file|design|sample|block)[ _-]?(name|id)?|name|label|id|tag|folder|path|comments?|notes?)$/i.test(
    heading,
  )
}
