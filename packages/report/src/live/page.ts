import type { PartSpec } from '@subspan/core'
import type { RomRecipe } from '@subspan/study'
import { gzipSync, strToU8 } from 'fflate'
import { wholePage } from '../page/blocks'
import { toBytePlanes } from '../page/byte-planes'
import { counted, formatMethod, formatNumber } from '../page/format'
import { base64, type Content, Html, html, script } from '../page/html'
import { packed } from '../page/pack'
import { type Drawing, isSpatial } from '../scene/drawing'
import type { Slider } from './sliders'

export interface LivePage {
  readonly title: string
  readonly model: PartSpec
  readonly recipe: RomRecipe
  readonly modes: number
  readonly unknowns: number
  readonly sliders: readonly Slider[]
  /** How the stored model departs from the saved one, if it does. */
  readonly approximation?: { readonly fieldError: number; readonly outputs: readonly string[] }
  readonly drawing: Drawing
  /** A bundle that calls `startLivePage`. */
  readonly pageScript: string
  /** A bundle that answers each `LiveRequest` with a `LiveReply`. */
  readonly workerScript: string
  /** What the worker is given to open. */
  readonly data: Uint8Array
}

const STYLE = `
#live { display: grid; grid-template-columns: 300px minmax(0, 1fr); gap: 12px; align-items: start }
#controls { position: sticky; top: 12px; max-height: calc(100vh - 24px); overflow-y: auto }
#results > .card:first-child { margin-bottom: 12px }
@media (max-width: 760px) {
  #live { grid-template-columns: minmax(0, 1fr) }
  #results { display: contents } #results > * { order: 1; margin: 0 !important } #results > .card:first-child { order: -1 }
  #controls { position: static; max-height: none }
}
.slider { display: grid; grid-template-columns: minmax(0, 1fr) 120px; align-items: center; margin-bottom: 14px }
.slider label { font-weight: 600 } .slider > input[type=range], .slider small { grid-column: 1 / -1 }
input[type=range] { width: 100%; height: 28px; margin: 0; accent-color: var(--accent) }
.slider small { color: var(--soft) }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; margin-bottom: 14px }
#player { display: flex; flex: 1 1 260px; align-items: center; gap: 12px }
#play { flex: none; width: 84px } #time { flex: 1; min-width: 0 }
#clock { min-width: 9ch; white-space: nowrap; font-variant-numeric: tabular-nums }
#picture .plot:not(.map) .area { height: clamp(200px, 36vw, 380px) }
#picture canvas.space { aspect-ratio: 16 / 10 }
#figures:empty { display: none }
#figures .tiles { --least: 70px; gap: 8px } #figures .tiles > div { padding: 0; border: 0 } #figures .tiles dd { font-size: 16px; white-space: nowrap }
#status { margin: 0 0 10px; font-size: 13px }
#save { color: var(--accent); background: none; border-color: var(--rule) }
.note { margin-top: 16px; font-size: 13px }
`

function slider(
  { name, value, trained: [low, high], bounds: [least, most] }: Slider,
  index: number,
): Html {
  const limits = html`min="${least}" max="${most}" step="any" value="${value}"`
  const range =
    low === high
      ? `at ${formatNumber(low)} only`
      : `from ${formatNumber(low)} to ${formatNumber(high)}`
  return html`<div class="slider" data-name="${name}"><label for="value-${index}">${name}</label>
    <input type="number" id="value-${index}" ${limits}>
    <input type="range" aria-label="${name}" ${limits}><small>Trained ${range}</small></div>`
}

function controls(sliders: readonly Slider[]): Content {
  const isFixed = ({ trained: [low, high] }: Slider): boolean => low === high
  const all = sliders.map(slider)
  const varied = all.filter((_, i) => !isFixed(sliders[i]))
  const fixed = all.filter((_, i) => isFixed(sliders[i]))
  if (varied.length === 0 || fixed.length === 0) return all
  return [varied, html`<details><summary>Not varied in training</summary>${fixed}</details>`]
}

function accuracyNote({ approximation }: LivePage): string {
  const solved =
    'The reduced model is solved in this page, at full precision and without a network.'
  if (!approximation) return solved
  const { fieldError, outputs } = approximation
  const pictures = `The pictures use rounded modes, which changed a field by at most ${formatNumber(100 * fieldError, 2)}% of its range in trials.`
  return [
    solved,
    pictures,
    outputs.length > 0 ? `These outputs use them too: ${outputs.join(', ')}.` : '',
  ].join(' ')
}

function payload(id: string, bytes: Uint8Array): Html {
  const text = base64(gzipSync(bytes, { level: 6, mtime: 0 }))
  return html`<script type="application/gzip" id="${id}">${new Html(text)}</script>`
}

/** One HTML file in which a reduced model runs. */
export function renderLivePage(page: LivePage): string {
  const body = html`<noscript><p class="alert">This page needs JavaScript to solve the model.</p></noscript>
    <div id="live" aria-busy="true">
      <div class="card" id="controls">${controls(page.sliders)}
        <div id="figures"></div><div id="alerts" role="status"></div>
        <p class="soft" id="status">Loading the model…</p>
        <button id="save" type="button">Save as JSON</button>
      </div>
      <div id="results">
        <div class="card"><div class="bar">
          <select id="field" aria-label="Field" hidden></select>
          <div id="player" hidden><button id="play" type="button">Play</button>
            <input type="range" id="time" aria-label="Time" min="0"><span id="clock"></span></div>
        </div><div id="picture"></div>${isSpatial(page.drawing) && html`<div class="view-controls"></div>`}</div>
        <div id="outputs"></div>
      </div>
    </div>
    <p class="soft note">${accuracyNote(page)}</p>
    ${payload('worker', strToU8(page.workerScript))}${payload('model', toBytePlanes(page.data))}
    ${packed(page.drawing, 'drawing')}${script(page.pageScript)}`
  const { title, model, recipe, modes, unknowns } = page
  const description = `The model ${model.use}, reduced from ${counted(unknowns, 'unknown')} to ${modes} by ${formatMethod(recipe)}.`
  return wholePage({ kind: 'live model', title, description }, body, STYLE)
}
