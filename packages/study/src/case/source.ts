import { InputError, type KeyPath } from '@subspan/core'
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type YAMLError,
} from 'yaml'

/** The content of a case file, and the way back from a key to its line. */
export interface CaseSource {
  readonly file: string
  readonly content: unknown
  /** Adds the file and line to a fault that has a key path. */
  locate(error: InputError): InputError
}

const YAML_FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Remove or rename one of the two.',
  MULTIPLE_DOCS: 'Keep one case to a file.',
}

function parseYaml(
  text: string,
  file: string,
  lines: LineCounter,
): { document: Document; content: unknown } {
  const document = parseDocument(text, {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  })
  const [fault] = document.errors
  if (fault) {
    throw new InputError(`This is not valid YAML: ${fault.message}.`, {
      file,
      line: lines.linePos(Math.min(fault.pos[0], text.trimEnd().length)).line,
      fix:
        YAML_FIXES[fault.code] ??
        'Check the indentation, brackets and quotes on and just above this line.',
    })
  }
  try {
    // The round trip refuses an alias that contains itself.
    const content: unknown = document.toJS()
    JSON.stringify(content)
    return { document, content }
  } catch (error) {
    const reason = (error as Error).message.split('\n')[0]
    throw new InputError(`This is not valid YAML: ${reason}.`, {
      file,
      fix: 'Check its anchors and aliases.',
    })
  }
}

/** The offset of the deepest key along `path` that the document has. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents
  let offset = 0
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document)
    if (isMap(node)) {
      const pair = node.items.find(
        (item) => isScalar(item.key) && String(item.key.value) === String(key),
      )
      if (!pair || !isScalar(pair.key)) break
      offset = pair.key.range?.[0] ?? offset
      node = pair.value
    } else if (isSeq(node) && typeof key === 'number') {
      node = node.items[key]
      offset = (node as { range?: number[] } | undefined)?.range?.[0] ?? offset
    }
  }
  return offset
}

const RESERVED_KEYS = ['__proto__', 'constructor', 'prototype']

/** Applies `path.to.key=value`, with the value read as YAML. An id on the way becomes `{ use: id }`. */
function applyOverride(content: unknown, override: string): KeyPath {
  const cut = override.indexOf('=')
  const path = override.slice(0, Math.max(cut, 0)).split('.')
  if (path.some((key) => key === '' || RESERVED_KEYS.includes(key))) {
    throw new InputError(`Cannot read "${override}".`, {
      file: '--set',
      fix: 'Write it as path.to.key=value.',
    })
  }
  const { content: value } = parseYaml(
    override.slice(cut + 1),
    `--set ${override}`,
    new LineCounter(),
  )
  let parent = content as Record<string, unknown>
  for (const key of path.slice(0, -1)) {
    const child = parent[key]
    // A copy, since an alias may share the child with another key.
    if (Array.isArray(child)) parent[key] = [...child]
    else if (typeof child === 'string') parent[key] = { use: child }
    else parent[key] = { ...(child as object) }
    parent = parent[key] as Record<string, unknown>
  }
  parent[path[path.length - 1]] = value
  return path
}

/** Reads a case from YAML or JSON text, and lays `path.to.key=value` overrides over it. */
export function parseCase(
  text: string,
  file: string,
  overrides: readonly string[] = [],
): CaseSource {
  const lines = new LineCounter()
  const { document, content } = parseYaml(text, file, lines)
  if (!isMap(document.contents)) {
    throw new InputError('This is not a case.', {
      file,
      line: 1,
      fix: 'Write a map with at least the keys "model" and "time".',
    })
  }
  const overridden = overrides.map((override) => ({
    override,
    path: applyOverride(content, override),
  }))
  return {
    file,
    content,
    locate(error) {
      const { path, file: ownFile } = error.details
      if (ownFile) return error
      if (!path) return error.with({ file })
      const setting = overridden.findLast((entry) =>
        entry.path.every((key, i) => key === String(path[i])),
      )
      if (setting) return error.with({ file: `--set ${setting.override}` })
      return error.with({ file, line: lines.linePos(offsetOf(document, path)).line })
    },
  }
}
