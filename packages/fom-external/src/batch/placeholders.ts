import { InputError, type ParameterValues } from '@subspan/core'

/** `{{name}}`, but not `${{ name }}`, which belongs to other tools. */
export const PLACEHOLDER = /(?<!\$)\{\{[ \t]*([A-Za-z_]\w*)[ \t]*\}\}/g

/** A placeholder, and where it stands. */
export interface Placeholder {
  readonly name: string
  readonly place: InputError['details']
}

/** The names in a text, with their lines, counted from 1. */
export function placeholdersIn(text: string): { name: string; line: number }[] {
  let line = 1
  let counted = 0
  return Array.from(text.matchAll(PLACEHOLDER), ({ 1: name, index }) => {
    line += text.slice(counted, index).match(/\r\n?|\n/g)?.length ?? 0
    counted = index
    return { name, line }
  })
}

/** The shortest text that gives the number back. YAML 1.1 would read 1e-7 as a word, so it is 1.0e-7. */
export function formatValue(value: number): string {
  return String(value).replace(/^(-?\d)e-/, '$1.0e-')
}

export function fill(text: string, values: ParameterValues): string {
  return text.replace(PLACEHOLDER, (_, name: string) => formatValue(values[name]))
}

/** Refuses a placeholder that is no parameter, and a parameter that has no placeholder. */
export function checkPlaceholders(found: readonly Placeholder[], names: readonly string[]): void {
  const unknown = found.find(({ name }) => !names.includes(name))
  if (unknown) {
    const known = names.length > 0 ? `The parameters are ${names.join(', ')}.` : ''
    throw new InputError(`The placeholder {{${unknown.name}}} is unknown. ${known}`.trim(), {
      ...unknown.place,
      fix: 'Correct it, or add it to the model\'s "parameters".',
    })
  }
  const unused = names.find((name) => !found.some((placeholder) => placeholder.name === name))
  if (unused !== undefined)
    throw new InputError(
      `The parameter "${unused}" is unused: no text file of the template holds {{${unused}}}, nor does "run" or "env".`,
      { path: ['parameters', unused], fix: 'Put it where the value belongs, or remove it here.' },
    )
}
