/** Stands for what could not be worked out. It is a fault only if the value is wanted. */
export interface Unknown {
  /** Completes "It is given by ...". */
  readonly cause: string
}

/** A word, number, bracket or quoted string, as written; or a whole list of numbers. */
export type Token = string | Float64Array | Unknown
export type Entry = Dictionary | readonly Token[]

export function isUnknown(token: Token): token is Unknown {
  return typeof token === 'object' && 'cause' in token
}

export function unquote(text: string): string {
  return text.replace(/^"(.*)"$/s, '$1')
}

function matches(pattern: string, name: string): boolean {
  const flags = pattern.startsWith('(?i)') ? 'i' : ''
  try {
    return new RegExp(`^(?:${pattern.replace(/^\(\?i\)/, '')})$`, flags).test(name)
  } catch {
    return false
  }
}

/** Keywords and their entries, in the order written. A keyword in quotes is a regular expression. */
export class Dictionary {
  readonly entries = new Map<string, Entry>()

  constructor(readonly parent?: Dictionary) {}

  literal(name: string): Entry | undefined {
    return this.entries.get(name) ?? this.entries.get(`"${name}"`)
  }

  /** The entry of that name, or else of the last pattern that matches it. */
  get(name: string): Entry | undefined {
    return (
      this.literal(name) ??
      [...this.entries].findLast(([key]) => key[0] === '"' && matches(unquote(key), name))?.[1]
    )
  }

  dictionary(name: string): Dictionary | undefined {
    const entry = this.get(name)
    return entry instanceof Dictionary ? entry : undefined
  }

  /** The words of an entry; none if it is absent or not known. */
  words(name: string): string[] {
    const entry = this.get(name)
    if (!entry || entry instanceof Dictionary || entry.some(isUnknown)) return []
    return entry.filter((token) => typeof token === 'string').map(unquote)
  }

  /** NaN if it is absent or no number. */
  number(name: string): number {
    const words = this.words(name)
    return words.length === 1 ? Number(words[0]) : Number.NaN
  }

  private top(): Dictionary {
    return this.parent?.top() ?? this
  }

  /** A name may itself hold dots, as `alpha.water` does. It matches no pattern. */
  private descend(path: string, separator: string): Entry | undefined {
    const whole = this.literal(path)
    if (whole) return whole
    for (let cut = path.indexOf(separator); cut > 0; cut = path.indexOf(separator, cut + 1)) {
      const inner = this.literal(path.slice(0, cut))
      const found = inner instanceof Dictionary && inner.descend(path.slice(cut + 1), separator)
      if (found) return found
    }
    return undefined
  }

  /** What a macro names: `a`, `a.b`, `:a.b` and `..a`, or with slashes `/a/b`, `!a/b` and `../a`. */
  lookup(name: string): Entry | undefined {
    const separator = name.includes('/') ? '/' : '.'
    if (/^[:^!/]/.test(name)) return this.top().descend(name.slice(1), separator)
    if (name.startsWith('../')) return this.parent?.lookup(name.slice(3))
    if (name.startsWith('./')) return this.descend(name.slice(2), '/')
    if (name.startsWith('..')) return this.parent?.lookup(name.slice(1))
    if (name.startsWith('.')) return this.descend(name.slice(1), '.')
    return this.descend(name, separator) ?? this.parent?.lookup(name)
  }
}
