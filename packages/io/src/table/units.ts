const PREFIXED = '[kMGcmuµμn]?(?:m|s|g|Pa|N|J|W|Hz|mol|bar|[lL])'
const OTHERS =
  'K|°[CFK]?|º[CF]?|deg(?:rees?)?\\s?[CFK]?|rad(?:ians?)?|rpm|rev|psi|atm|ft|in|inch|lbf?|h|hr|min|' +
  'sec(?:onds?)?|met(?:er|re)s?|kelvin|pascals?|px|pixels?|frame|kt|knots?|mph|ppm|c?P|c?St|Nm|dB|%'
const FACTOR = `(?:${PREFIXED}|${OTHERS})(?:\\^?-?\\d|[²³])?`
const UNIT = new RegExp(`^(?:1/)?${FACTOR}(?:[/*·. ]${FACTOR}){0,5}$`)
const NO_UNIT = /^(-+|–|1|none|dimensionless|)$/i

/** Whether this is a unit that engineers commonly write, such as `m/s` or `kg m^-3`. */
export function isUnit(text: string): boolean {
  return UNIT.test(text.replace(/[()]/g, '').trim())
}

/** A row such as `[m/s],(deg)`. */
export function isBracketedUnits(cells: readonly string[]): boolean {
  return cells.every((cell) => /^([[(].*[\])]|-|)$/.test(cell))
}

/** A row such as `m/s,deg`. Names such as `m` and `K` pass too, so it needs a header above it. */
export function isUnitsRow(cells: readonly string[]): boolean {
  const given = cells.filter((cell) => !NO_UNIT.test(cell))
  const known = given.filter((cell) => isUnit(cell) || isBracketedUnits([cell]))
  if (known.length === given.length) return given.length > 0 || cells.includes('-')
  return 2 * known.length >= given.length && known.some((cell) => cell.length > 1)
}

export interface Quantity {
  readonly name: string
  readonly unit?: string
}

/** Each gives a name and a unit. `Cd(f)`, `dp/dx` and `U[0]` have none, so some must know theirs. */
const SPELLINGS: readonly (readonly [pattern: RegExp, onlyKnown: boolean])[] = [
  [/^(.*?\S)\s?\[(?![\dijkxyzXYZ]\])([^[\]]*)\]$/, false],
  [/^(.*?\S) \[(1)\]$/, false],
  [/^(.*?\S) \((.*)\)$/, false],
  [/^(.*?\S)\((.*)\)$/, true],
  [/^([^/]*?\S),? (?:in )?(\S+)$/, true],
  [/^([^/]*?\S) ?\/ ?(.+)$/, true],
  [/^([xyzt]|time)_(\w+)$/i, true],
]
const LONGEST_HEADING = 200

/** "Pressure (Pa)" is `Pressure`, in `Pa`. */
export function splitUnit(heading: string): Quantity {
  const text = heading
    .replace(/ ?（(.*)）/, ' ($1)')
    .trim()
    .replace(/\s+/g, ' ')
  if (text.length > LONGEST_HEADING) return { name: text }
  for (const [pattern, onlyKnown] of SPELLINGS) {
    const [, name, unit] = pattern.exec(text) ?? []
    if (name && (!onlyKnown || isUnit(unit))) return { name, unit: unit.trim() }
  }
  return { name: text }
}
