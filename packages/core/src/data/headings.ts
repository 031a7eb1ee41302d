const UNIT = /\s*(\[[^\]]*\]|\(.*\))$/
const RUN_NUMBER =
  /^(|#|unnamed: \d+|(run|case|row|sample|design|design.?point|sim|simulation|job)?[ _-]?(id|idx|index|no\.?|nr\.?|number|num|#)?)$/i

function unitOf(heading: string): string | undefined {
  return UNIT.exec(heading)?.[1].replace(/^.|\s|.$/g, '')
}

/**
 * The names that a heading may stand for: itself, or else those that differ in letter case, or in
 * that only one of the two gives a unit, as `Speed [m/s]` and `speed` do.
 */
export function matchHeading(heading: string, names: readonly string[]): string[] {
  if (names.includes(heading)) return [heading]
  const bare = (text: string): string => text.replace(UNIT, '')
  const unit = unitOf(heading)
  const inUnit = names.filter((name) => !unit || (unitOf(name) ?? unit) === unit)
  const exact = inUnit.filter((name) => bare(name) === bare(heading))
  if (exact.length > 0) return exact
  return inUnit.filter((name) => bare(name).toLowerCase() === bare(heading).toLowerCase())
}

/** Whether a column only numbers the rows of a table of parameters. */
export function isRunNumber(heading: string, values: Float64Array): boolean {
  return (
    RUN_NUMBER.test(heading.trim()) &&
    values.every(Number.isInteger) &&
    new Set(values).size === values.length
  )
}
