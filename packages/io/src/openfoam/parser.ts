import { type DataSource, InputError } from '@subspan/core'
import { beyondLimit, LIMITS } from '../limits'
import { Dictionary, type Entry, type Token, type Unknown, unquote } from './dictionary'
import type { FoamFile } from './foam-file'
import { findIncluded } from './includes'
import { StoredFile } from './stored-file'
import { nextKeyword, nextNames, nextWord, numbersAfter, skipArgument } from './tokens'

/** Of the entries, words and files that macros and includes bring in, which could else double at each step. */
const MOST_EXPANSIONS = 1_000_000
const EXPANSIONS_PER_FILE = 100

const INCLUDE = /^#(include|includeEtc)$/
const OPTIONAL_INCLUDE = /^#(sinclude|sincludeEtc|includeIfPresent)$/
const KEEPS_FIRST = /^#?(default|protect|warn)$/

export interface ParseOptions {
  /** The case, for includes that start from it. */
  readonly root?: DataSource
  /** Stop once this keyword has a list of numbers. */
  readonly until?: string
}

/**
 * Reads OpenFOAM's dictionaries, with includes and macros expanded as they come, as OpenFOAM does.
 * Code is never run: what depends on it becomes an `Unknown`.
 */
class Parser {
  /** The files being read, outermost first. */
  private readonly open: DataSource[] = []
  /** Why a macro may be undefined. */
  private hint = ''
  /** Set once something was skipped that could have defined any name. */
  private skipped?: Unknown
  private openConditions = 0
  private keepsFirst = false
  private expansions = 0
  private depth = 0

  constructor(private readonly options: ParseOptions) {}

  within<T>(stored: StoredFile, work: (file: FoamFile) => T): T {
    const { source } = stored
    if (this.open.some(({ path }) => path === source.path))
      throw new InputError(`It includes itself, by way of ${this.open.at(-1)?.path}.`, {
        file: source.path,
      })
    this.open.push(source)
    const result = stored.read((file) => this.nested(() => work(file)))
    this.open.pop()
    return result
  }

  private nested<T>(work: () => T): T {
    if (++this.depth > LIMITS.nesting)
      throw beyondLimit('The nesting of dictionaries and includes', LIMITS.nesting)
    const result = work()
    this.depth--
    return result
  }

  private spend(expansions: number): void {
    this.expansions += expansions
    if (this.expansions > MOST_EXPANSIONS)
      throw beyondLimit('What its macros and includes expand to', MOST_EXPANSIONS)
  }

  /** Reads entries into `scope`, up to `closer`; by default to the end of the file. */
  entries(file: FoamFile, scope: Dictionary, closer = ''): Dictionary {
    for (let key = nextKeyword(file); key !== closer; key = nextKeyword(file)) {
      if (!key || /^[(){}]$/.test(key)) throw file.unexpected(key, 'a keyword')
      if (key.startsWith('#')) this.directive(key, file, scope)
      else if (key !== ';') this.entry(key, file, scope)
      if (key === this.options.until && this.holdsList(scope, key)) break
    }
    return scope
  }

  /** Of the outermost file alone, which may override what it includes. */
  private holdsList(scope: Dictionary, key: string): boolean {
    const entry = this.open.length === 1 && !scope.parent && scope.literal(key)
    return Array.isArray(entry) && entry.some((token) => token instanceof Float64Array)
  }

  private entry(key: string, file: FoamFile, scope: Dictionary, keep = this.keepsFirst): void {
    const macro = key.startsWith('$') ? this.expand(key, scope) : undefined
    if (macro && !file.comes('{')) {
      const byPattern = scope.parent?.dictionary(key.slice(1))
      this.inherit(macro instanceof Dictionary ? macro : (byPattern ?? macro), scope)
      return
    }
    const name = Array.isArray(macro) && typeof macro[0] === 'string' ? macro[0] : key
    const entry = file.comes('{') ? this.subdictionary(file, scope, name) : this.value(file, scope)
    if (keep && scope.entries.has(name) && !(entry instanceof Dictionary)) return
    this.define(scope, name, entry)
  }

  /** It joins its scope at once, so that its own entries can name it. */
  private subdictionary(file: FoamFile, scope: Dictionary, name: string): Dictionary {
    const earlier = scope.entries.get(name)
    const inner = earlier instanceof Dictionary ? earlier : new Dictionary(scope)
    scope.entries.set(name, inner)
    file.expect('{')
    return this.nested(() => this.entries(file, inner, '}'))
  }

  /** A later value replaces an earlier one, and dictionaries merge. */
  private define(scope: Dictionary, name: string, entry: Entry): void {
    const earlier = scope.entries.get(name)
    if (entry === earlier) return
    if (!(entry instanceof Dictionary)) {
      scope.entries.set(name, this.openConditions > 0 ? [{ cause: '#if' }] : entry)
      return
    }
    const merged = earlier instanceof Dictionary ? earlier : new Dictionary(scope)
    this.nested(() => this.inherit(entry, merged))
    scope.entries.set(name, merged)
  }

  /** `$other;` among the entries copies those of `other`. */
  private inherit(other: Entry, scope: Dictionary): void {
    if (!(other instanceof Dictionary)) return
    this.spend(other.entries.size)
    for (const [name, entry] of [...other.entries]) this.define(scope, name, entry)
  }

  private expand(macro: string, scope: Dictionary): Entry {
    if (macro.startsWith('${{')) return [{ cause: 'an expression, which is never run' }]
    if (this.skipped) return [this.skipped]
    const name = macro
      .replace(/^\$\{(.*)\}$|^\$/s, '$1')
      .replace(/\$\{(\w+)\}|\$(\w+)/g, (_, braced, bare) => `${scope.lookup(braced ?? bare)}`)
    const entry = name.length <= 256 ? scope.lookup(name) : undefined
    return entry ?? [{ cause: `the macro ${macro}, which is not defined${this.hint}` }]
  }

  /** The tokens up to the semicolon, or the dictionary that a lone macro names. */
  private value(file: FoamFile, scope: Dictionary, included = false): Entry {
    const tokens: Token[] = []
    for (let depth = 0; depth > 0 || !file.comes('}'); ) {
      const word = nextWord(file)
      if ((word === ';' && depth === 0) || (!word && included)) break
      if (!word) throw file.unexpected(word, '";"')
      if (word === '(' || word === '{') depth++
      if (word === ')' || word === '}') depth--
      const meaning = this.meaningOf(word, file, scope)
      if (meaning instanceof Dictionary && tokens.length === 0) return meaning
      if (!(meaning instanceof Dictionary)) for (const token of meaning) tokens.push(token)
    }
    return tokens
  }

  private meaningOf(word: string, file: FoamFile, scope: Dictionary): Entry {
    if (/^-?\$/.test(word)) {
      const entry = this.expand(word.replace(/^-/, ''), scope)
      if (entry instanceof Dictionary) return entry
      this.spend(entry.length)
      if (!word.startsWith('-')) return entry
      return entry.map((token) => (typeof token === 'string' ? `${-Number(token)}` : token))
    }
    if (INCLUDE.test(word) || OPTIONAL_INCLUDE.test(word)) {
      const stored = this.include(word, file, scope)
      if (stored) return this.within(stored, (inner) => this.value(inner, scope, true))
      return [this.skipped ?? { cause: `${word} of a file that is not found` }]
    }
    if (!/^#\w/.test(word)) return [numbersAfter(word, file) ?? word]
    skipArgument(file)
    return [{ cause: `${word}, which is never run` }]
  }

  private include(directive: string, file: FoamFile, scope: Dictionary): StoredFile | undefined {
    const name = unquote(nextWord(file))
    const path = directive.endsWith('Etc') ? `<etc>/${name}` : name
    const found = findIncluded(path, scope, this.open[this.open.length - 1], this.options.root)
    this.spend(EXPANSIONS_PER_FILE)
    if (found) return new StoredFile(found, () => ({ ...file.header, isBinary: false }))
    if (path.startsWith('<etc>'))
      this.hint = ` (${directive} "${name}" is found only in OpenFOAM's environment)`
    else if (INCLUDE.test(directive))
      this.skipped ??= { cause: `a macro after #include "${name}", which is not found` }
    return undefined
  }

  private directive(name: string, file: FoamFile, scope: Dictionary): void {
    if (INCLUDE.test(name) || OPTIONAL_INCLUDE.test(name)) {
      const stored = this.include(name, file, scope)
      if (stored) this.within(stored, (inner) => this.entries(inner, scope))
    } else if (name === '#remove') {
      for (const key of nextNames(file)) scope.entries.delete(key)
    } else if (name === '#inputMode') {
      this.keepsFirst = KEEPS_FIRST.test(nextWord(file))
    } else if (/^#(default|warn|merge|overwrite|error)$/.test(name)) {
      const key = nextKeyword(file)
      if (name === '#overwrite') scope.entries.delete(key)
      this.entry(key, file, scope, KEEPS_FIRST.test(name))
    } else if (name === '#codeStream') {
      skipArgument(file)
      this.skipped ??= { cause: 'a macro after #codeStream, which is never run' }
    } else {
      if (/^#if(eq)?$/.test(name)) this.openConditions++
      if (name === '#endif') this.openConditions--
      file.skipLine()
    }
  }
}

export function readDictionary(stored: StoredFile, options: ParseOptions = {}): Dictionary {
  const parser = new Parser(options)
  return parser.within(stored, (file) => parser.entries(file, new Dictionary()))
}

/** A list of named dictionaries, as the `boundary` of a mesh is. */
export function readDictionaryList(stored: StoredFile): Dictionary {
  const parser = new Parser({})
  return parser.within(stored, (file) => {
    const isEmpty = !file.comes('(') && file.count() === 0
    if (isEmpty) return new Dictionary()
    file.expect('(')
    return parser.entries(file, new Dictionary(), ')')
  })
}
