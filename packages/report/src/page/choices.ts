import { type Content, type Html, html, script } from './html'

export interface Choice {
  readonly label: string
  readonly options: readonly string[]
  /** The option shown first, and the only one where scripts are off. */
  readonly initial: number
}

/** Menus that choose which parts of a finished page are on show. */
export interface Choices<Name extends string> {
  readonly menus: Html
  /** Content that shows only while these options are chosen. */
  when(chosen: Partial<Record<Name, number>>, content: Content): Html
}

const SWITCH = `
const menus = document.querySelector('form.choices')
function show() {
  for (const part of document.querySelectorAll('.part'))
    part.hidden = Object.entries(part.dataset).some(([name, option]) => menus.elements[name].value !== option)
}
menus.addEventListener('change', show)
addEventListener('pageshow', show)`

export function choices<Name extends string>(all: Record<Name, Choice>): Choices<Name> {
  const menus = Object.entries<Choice>(all).map(([name, { label, options, initial }]) => {
    const items = options.map(
      (option, i) => html`<option value="${i}"${i === initial && ' selected'}>${option}</option>`,
    )
    return html`<label${options.length < 2 && ' hidden'}>${label}<select name="${name}">${items}</select></label>`
  })
  return {
    menus: html`<form class="choices">${menus}</form>${script(SWITCH)}`,
    when(chosen, content) {
      const entries = Object.entries(chosen) as [Name, number][]
      const hidden = entries.some(([name, option]) => option !== all[name].initial)
      const conditions = entries.map(([name, option]) => html` data-${name}="${option}"`)
      return html`<div class="part" style="display:contents"${conditions}${hidden && ' hidden'}>${content}</div>`
    },
  }
}
