import { type Content, html } from '../page/html'

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T
}

export function fill(id: string, content: Content): void {
  element(id).innerHTML = html`${content}`.markup
}

export function download(name: string, value: unknown): void {
  const text = JSON.stringify(value, (_, item) =>
    item instanceof Float64Array ? Array.from(item) : item,
  )
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  link.download = name
  link.click()
  URL.revokeObjectURL(link.href)
}
