import type * as z from 'zod'
import { InputError, type KeyPath } from './input-error'
import { suggest } from './suggest'

type Issue = z.core.$ZodIssue
type Schema = z.core.$ZodType

/** Parses `value`, or throws an input error that names the key at fault and the fix. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): T {
  // A schema is used a few times at most, which does not repay compiling it.
  const result = schema.safeParse(value, { reportInput: true, jitless: true })
  if (result.success) return result.data
  const issue = mostTelling(result.error.issues)
  const path = issue.path as KeyPath
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys
    const fix = suggest(key, [...new Set(keysAt(schema, path))])
    throw new InputError('Unknown key.', { path: [...path, key], fix })
  }
  throw new InputError(...explain(issue, path))
}

/** A huge whole number breaks the limit of its key, and that of all whole numbers too. */
function tightest(issues: readonly Issue[]): Issue {
  const limitOf = (issue: Issue): number =>
    issue.code === 'too_big' && issue.path.join() === issues[0].path.join()
      ? Number(issue.maximum)
      : Number.NaN
  return issues.reduce((best, issue) => (limitOf(issue) < limitOf(best) ? issue : best))
}

/** A misspelt key explains a missing one, and within a union the branch of the right type counts. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? tightest(issues)
  if (issue.code !== 'invalid_union') return issue
  const fitting = issue.errors.filter((branch) => !branch.some(isWrongType))
  if (fitting.length === 0) return issue
  const closest = fitting.reduce((best, branch) => (branch.length < best.length ? branch : best))
  const inner = mostTelling(closest)
  return { ...inner, path: [...issue.path, ...inner.path] }
}

function isWrongType(issue: Issue): boolean {
  const isMapForWord = issue.code === 'invalid_value' && typeof issue.input === 'object'
  return (issue.code === 'invalid_type' || isMapForWord) && issue.path.length === 0
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  tuple: 'a list',
  object: 'a map of keys',
  record: 'a map of keys',
  int: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
}

function typeName(issue: Issue): string {
  return issue.code === 'invalid_type' ? (TYPE_NAMES[issue.expected] ?? issue.expected) : ''
}

function show(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing')
  return text.length > 60 ? `${text.slice(0, 57)}...` : text
}

function isQuotedNumber(value: unknown): boolean {
  return typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value))
}

function explain(issue: Issue, path: KeyPath): ConstructorParameters<typeof InputError> {
  const got = show(issue.input)
  if (issue.input === undefined && issue.code !== 'custom') {
    return ['This key is required.', { path, fix: `Add "${path.at(-1)}".` }]
  }
  switch (issue.code) {
    case 'invalid_type':
      if (issue.expected === 'number' && isQuotedNumber(issue.input))
        return [`${got} is text, not a number.`, { path, fix: 'Remove the quotes.' }]
      return [`${got} is not valid here.`, { path, fix: `Give ${typeName(issue)}.` }]
    case 'invalid_union': {
      const names = new Set(issue.errors.flat().map(typeName).filter(Boolean))
      const fix = names.size > 0 ? `Give ${[...names].join(' or ')}.` : issue.message
      return [`${got} is not valid here.`, { path, fix }]
    }
    case 'invalid_value':
      return [
        `${got} is not a choice here.`,
        { path, fix: suggest(String(issue.input), issue.values.map(String)) },
      ]
    case 'too_small':
      return [
        `${got} is too small.`,
        { path, fix: bound(issue, issue.inclusive ? 'at least' : 'more than', issue.minimum) },
      ]
    case 'too_big':
      return [
        `${got} is too large.`,
        { path, fix: bound(issue, issue.inclusive ? 'at most' : 'less than', issue.maximum) },
      ]
    default:
      return [issue.message, { path }]
  }
}

function bound(issue: Issue, relation: string, limit: number | bigint): string {
  if (Array.isArray(issue.input)) return `Give ${relation} ${limit} entries.`
  if (typeof issue.input === 'string') return `Give ${relation} ${limit} characters.`
  return `Use ${relation} ${limit}.`
}

/** The keys that the maps at `path` within `schema` accept. */
function keysAt(schema: Schema, path: KeyPath): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod
  if ('innerType' in def) return keysAt(def.innerType, path)
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path))
  if (path.length === 0) return def.type === 'object' ? Object.keys(def.shape) : []
  const rest = path.slice(1)
  if (def.type === 'array') return keysAt(def.element, rest)
  if (def.type === 'record') return keysAt(def.valueType, rest)
  if (def.type === 'object' && path[0] in def.shape) return keysAt(def.shape[path[0]], rest)
  return []
}
