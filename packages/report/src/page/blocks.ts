import { type Content, Html, html } from './html'
import { STYLE } from './style'

/** The browser itself then refuses any request to the network. */
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval' blob:; worker-src blob:"

export interface Heading {
  /** What sort of page it is. */
  readonly kind: string
  readonly title: string
  readonly description?: string
}

export function wholePage(
  { kind, title, description }: Heading,
  body: Content,
  style = '',
): string {
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <link rel="icon" href="data:,">
    <title>${title} · Subspan ${kind}</title>
    <style>${new Html(STYLE + style)}</style></head>
    <body><main><div class="brand">Subspan ${kind}</div><h1>${title}</h1>
    ${description && html`<p class="soft">${description}</p>`}
    ${body}</main></body></html>\n`.markup
}

export function section(title: string, introduction: Content, body: Content): Html {
  return html`<section><h2>${title}</h2>
    ${introduction && html`<p class="soft">${introduction}</p>`}${body}</section>`
}

export function figure(title: string, body: Content, caption?: Content): Html {
  return html`<figure class="card"><h3>${title}</h3>${body}
    ${caption && html`<figcaption>${caption}</figcaption>`}</figure>`
}

/** Figures side by side, as many as fit. */
export function cards(figures: Content, layout = ''): Html {
  return html`<div class="cards ${layout}">${figures}</div>`
}

export function tiles(entries: readonly (readonly [label: string, value: Content])[]): Html {
  const items = entries.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)
  return html`<dl class="tiles">${items}</dl>`
}

export function alert(message: Content): Html {
  return html`<p class="alert">${message}</p>`
}

export interface Column<Row> {
  readonly heading: string
  readonly text?: boolean
  cell(row: Row): Content
}

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Html {
  const align = ({ text }: Column<Row>): Content => text && html` class="text"`
  const headings = columns.map((column) => html`<th${align(column)}>${column.heading}</th>`)
  const lines = rows.map(
    (row) =>
      html`<tr>${columns.map((column) => html`<td${align(column)}>${column.cell(row)}</td>`)}</tr>`,
  )
  return html`<div class="card scroll" tabindex="0"><table>
    <thead><tr>${headings}</tr></thead><tbody>${lines}</tbody></table></div>`
}
