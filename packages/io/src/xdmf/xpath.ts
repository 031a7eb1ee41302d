import { InputError } from '@subspan/core'
import { excerpt } from '../bytes/number'
import type { XmlElement } from '../vtk/xml'

// As much of XPath and XPointer as the writers of XDMF use.

const STEP = /(\/\/?)\s*([\w:*]+)((?:\[[^\]]*\])*)/gy

function unread(path: string): InputError {
  return new InputError(`The XPath ${excerpt(path)} is not read.`, {
    fix: 'Write the element out in place: xmllint --xinclude IN.xmf > OUT.xmf',
  })
}

function withAllBelow(element: XmlElement, found = new Set<XmlElement>()): Set<XmlElement> {
  found.add(element)
  for (const child of element.children) withAllBelow(child, found)
  return found
}

function meets(element: XmlElement, position: number, test: string, path: string): boolean {
  if (/^\d+$/.test(test)) return position === Number(test)
  if (test.startsWith('self::')) return element.tag === test.slice('self::'.length)
  const [, key, , value] = /^@([\w:]+)\s*=\s*(["'])(.*)\2$/.exec(test) ?? []
  if (key === undefined) throw unread(path)
  return element.attributes[key] === value
}

function filter(elements: XmlElement[], predicate: string, path: string): XmlElement[] {
  // Words within quotes are no operators.
  const split = (text: string, word: string): string[] =>
    text.split(new RegExp(` ${word} (?=@|self::)`))
  const options = split(predicate, 'or').map((option) => split(option, 'and'))
  return elements.filter((element, k) =>
    options.some((tests) => tests.every((test) => meets(element, k + 1, test.trim(), path))),
  )
}

/** The elements of a document at a path, or at a pointer of the scheme `xpointer` or `element`. */
export function select(root: XmlElement, pointer: string): XmlElement[] {
  const [, scheme, inner = pointer] = /^\s*(xpointer|element)\((.*)\)\s*$/s.exec(pointer) ?? []
  const path = scheme === 'element' ? inner.replace(/\d+/g, '*[$&]') : inner.trim()
  const steps = [...path.matchAll(STEP)]
  if (steps.map(([text]) => text).join('') !== path || path === '') throw unread(pointer)
  let level: XmlElement[] = [{ ...root, tag: '', children: [root] }]
  for (const [, slashes, tag, predicates] of steps) {
    const parents =
      slashes === '/' ? level : [...new Set(level.flatMap((one) => [...withAllBelow(one)]))]
    level = parents.flatMap(({ children }) =>
      [...predicates.matchAll(/\[([^\]]*)\]/g)].reduce(
        (left, [, predicate]) => filter(left, predicate, pointer),
        children.filter((child) => tag === '*' || child.tag === tag),
      ),
    )
  }
  return level
}
