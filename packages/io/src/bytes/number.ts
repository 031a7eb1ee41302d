const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** Fortran writes D or Q for E, and leaves the letter out of a three-digit exponent. */
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[dq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))$/i

/** A number as C, Fortran or Python prints it; undefined for any other text. */
export function parseNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text)
  const fortran = FORTRAN.exec(text)
  if (fortran) return Number(`${fortran[1]}e${fortran[2] ?? fortran[3]}`)
  if (/^[+-]?nan(\(\w*\))?$/i.test(text)) return Number.NaN
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return undefined
}

/** A piece of a file, short enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 37)}...` : text)
}
