import { createRegistry } from '@subspan/core'
import burgers from '@subspan/fom-cdr/burgers'
import multistep from '@subspan/integrator-multistep'
import lspg from '@subspan/projection-lspg'
import { decodeRom, loadRom } from '@subspan/study'

const bytes = new Uint8Array(await (await fetch('burgers.rom')).arrayBuffer())
const rom = await loadRom(createRegistry([burgers, multistep, lspg]), decodeRom(bytes))

const slider = document.querySelector('input') as HTMLInputElement
const result = document.querySelector('output') as HTMLOutputElement

function show(): void {
  const { status, outputs } = rom.predict({ inflow: slider.valueAsNumber })
  result.value = status === 'ok' ? String(outputs.mean.at(-1)) : status
}

slider.addEventListener('input', show)
show()
