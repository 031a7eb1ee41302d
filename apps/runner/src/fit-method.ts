import {
  INTERPOLATOR,
  InputError,
  type Part,
  type Registry,
  SURROGATE,
  suggest,
  withinFile,
} from '@subspan/core'

function optionsOf(settings: readonly string[]): Record<string, unknown> {
  const entries = settings.map((setting) => {
    const [, key, text] = /^([^=]+)=(.+)$/.exec(setting) ?? []
    if (!key) throw new InputError(`Cannot read "${setting}".`, { fix: 'Write it as key=value.' })
    if (text === 'true' || text === 'false') return [key, text === 'true']
    return [key, Number.isNaN(Number(text)) ? text : Number(text)]
  })
  return Object.fromEntries(entries)
}

/** The surrogate that `--method` and `--set` name, if any. */
export function namedMethod(
  registry: Registry,
  use: string | undefined,
  settings: readonly string[] = [],
): Part | undefined {
  if (settings.length === 0 && (!use || use === 'interpolation')) return use
  if (!use)
    throw new InputError('It sets options of the --method.', { file: '--set', fix: 'Name one.' })
  const [surrogates, interpolators] = [SURROGATE, INTERPOLATOR].map((kind) =>
    registry.providers<unknown>(kind).map(({ id }) => id),
  )
  const ids = [...surrogates, ...interpolators]
  if (!ids.includes(use))
    throw new InputError(`There is no method "${use}".`, {
      file: '--method',
      fix: suggest(use, ids),
    })
  return withinFile('--set', () => {
    const part = { ...optionsOf(settings), use }
    if (surrogates.includes(use)) return registry.resolve(SURROGATE, part)
    return { use: 'interpolation', interpolator: registry.resolve(INTERPOLATOR, part) }
  })
}
