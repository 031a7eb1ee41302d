import { InputError, suggest } from '@subspan/core'
import { type ProviderReference, providerReference } from '@subspan/study'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { printable, printResult } from '../output/table'
import { openSession } from '../session'

function formatProvider({
  kind,
  id,
  summary,
  citation,
  plugin,
  version,
  needs,
  offers,
  options,
}: ProviderReference): string {
  const lines = [`${id} (${kind}, from ${plugin} ${version})`, summary]
  if (citation) lines.push(`Source: ${citation}`)
  if (needs.length > 0) lines.push(`Needs of a model: ${needs.join(', ')}`)
  if (offers.length > 0) lines.push(`Offers: ${offers.join(', ')}`)
  lines.push('', options.length > 0 ? 'Options:' : 'It has no options.')
  for (const option of options) {
    const fallback =
      option.default === undefined ? '' : `, default ${JSON.stringify(option.default)}`
    lines.push(
      `  ${option.key} (${option.type}${option.required ? ', required' : fallback})`,
      `      ${option.description}`,
    )
  }
  return lines.map(printable).join('\n')
}

/** An id may belong to several kinds; `kind/id` picks one. */
export default async function describe(id: string, flags: CommonFlags): Promise<ExitStatus> {
  const all = (await openSession(flags)).registry.providers()
  const found = all
    .filter((provider) => id === provider.id || id === `${provider.kind}/${provider.id}`)
    .map(providerReference)
  if (found.length === 0) {
    throw new InputError(`There is no provider "${id}".`, {
      fix: suggest(id, [...new Set(all.map((provider) => provider.id))]),
    })
  }
  const [first, ...others] = found
  printResult(flags, { ...first, ...(others.length > 0 && { others }) }, () =>
    found.map(formatProvider).join('\n\n'),
  )
  return EXIT.done
}
