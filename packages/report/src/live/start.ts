import { alert } from '../page/blocks'
import { fromBytePlanes } from '../page/byte-planes'
import { html } from '../page/html'
import { unpack } from '../page/pack'
import type { Drawing } from '../scene/drawing'
import type { Viewer } from '../viewer/viewer'
import { type Call, connect, readPayload } from './connection'
import { bindPlayer, bindSliders } from './controls'
import { download, element, fill } from './dom'
import { fieldView } from './field-view'
import type { LiveSolution } from './protocol'
import { showOutputs, showSolution } from './solution-view'

const TYPICAL_SHARES = [0, 0.25, 0.5, 0.75, 1]

async function typicalStates(call: Call, { times, status }: LiveSolution): Promise<Float64Array[]> {
  if (status !== 'ok') return []
  const states: Float64Array[] = []
  for (const time of new Set(
    TYPICAL_SHARES.map((share) => times[Math.round(share * (times.length - 1))]),
  )) {
    states.push(await call('state', time))
  }
  return states
}

function showError(error: unknown): void {
  fill('alerts', alert(error instanceof Error ? error.message : String(error)))
  for (const id of ['status', 'picture', 'figures', 'outputs']) fill(id, '')
}

/** Runs `work` now or, if it is running, once more when it ends: a drag never builds a queue. */
function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running = false
  let wanted = false
  return async () => {
    wanted = true
    if (running) return
    running = true
    element('live').ariaBusy = 'true'
    while (wanted) {
      wanted = false
      await work().catch(showError)
    }
    running = false
    element('live').ariaBusy = 'false'
  }
}

/** Brings to life the page that `renderLivePage` wrote. A model in 3D needs the viewer. */
export function startLivePage(viewer?: Viewer): void {
  const menu = element<HTMLSelectElement>('field')
  const redraw = coalesced(update)
  const parameters = bindSliders(redraw)
  const player = bindPlayer(redraw)
  const opening = open()
  let solution: LiveSolution | undefined
  let drawField: ReturnType<typeof fieldView> | undefined

  async function open() {
    const call = connect(await readPayload('worker'))
    await call('open', fromBytePlanes(await readPayload('model')))
    const drawing = unpack<Drawing>(element('drawing'))
    fill(
      'field',
      drawing.quantities.map(({ name }) => html`<option>${name}</option>`),
    )
    menu.hidden = drawing.quantities.length < 2
    return { call, drawing }
  }

  async function update(): Promise<void> {
    const { call, drawing } = await opening
    if (JSON.stringify(parameters()) !== JSON.stringify(solution?.parameters)) {
      solution = undefined
      solution = await call('solve', parameters())
      player.setTimes(solution.times)
      showSolution(solution)
    }
    if (!solution) return
    drawField ??= fieldView(drawing, await typicalStates(call, solution), viewer)
    const position = player.position()
    if (position < 0) fill('picture', '')
    else drawField(await call('state', solution.times[position]), menu.selectedIndex)
    showOutputs(solution, position)
  }

  menu.addEventListener('change', redraw)
  element('save').addEventListener('click', () => solution && download('prediction.json', solution))
  redraw()
}
