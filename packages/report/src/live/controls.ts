import type { ParameterValues } from '@subspan/core'
import { formatNumber } from '../page/format'
import { element } from './dom'

/** Ties each slider to its number box. Returns a reader of their values. */
export function bindSliders(onChange: () => void): () => ParameterValues {
  const values = new Map<string, number>()
  for (const slider of Array.from(document.querySelectorAll<HTMLElement>('.slider'))) {
    const [box, track] = Array.from(slider.querySelectorAll('input'))
    const [least, most] = [Number(box.min), Number(box.max)]
    const name = slider.dataset.name ?? ''
    const set = (value: number): void => {
      box.value = String(Math.min(most, Math.max(least, value)))
      values.set(name, box.valueAsNumber)
      onChange()
    }
    values.set(name, Number(box.defaultValue))
    box.value = track.value = box.defaultValue
    // To about a thousandth of the track, so that the box shows a short number.
    const decimals = Math.min(100, Math.max(0, Math.ceil(3 - Math.log10(most - least))))
    track.addEventListener('input', () => set(Number(track.valueAsNumber.toFixed(decimals))))
    box.addEventListener('change', () => {
      set(Number.isNaN(box.valueAsNumber) ? track.valueAsNumber : box.valueAsNumber)
      track.value = box.value
    })
  }
  return () => Object.fromEntries(values)
}

export interface Player {
  /** Takes the saved times of a new solution, and stays at the same place among them. */
  setTimes(times: Float64Array): void
  /** The position on show, or -1 if there is no saved time. */
  position(): number
}

const PLAY_MILLISECONDS = 5000

export function bindPlayer(onChange: () => void): Player {
  const [button, track] = [element('play'), element<HTMLInputElement>('time')]
  let times: Float64Array = new Float64Array(0)
  // Kept apart from the track, so that a run that stops early does not lose the place.
  let wanted = Infinity
  let playing: number | undefined
  const position = (): number => Math.min(wanted, times.length - 1)

  function showClock(): void {
    const text = `t = ${formatNumber(times[position()] ?? 0)}`
    track.value = String(position())
    track.setAttribute('aria-valuetext', text)
    element('clock').textContent = text
  }

  function moveTo(next: number): void {
    if (next === wanted) return
    wanted = next
    showClock()
    onChange()
  }

  function pause(): void {
    if (playing !== undefined) cancelAnimationFrame(playing)
    playing = undefined
    button.textContent = 'Play'
  }

  function play(): void {
    const from = position() === times.length - 1 ? 0 : position() / times.length
    const start = performance.now()
    const advance = (): void => {
      const share = (from + (performance.now() - start) / PLAY_MILLISECONDS) % 1
      moveTo(Math.floor(share * times.length))
      playing = requestAnimationFrame(advance)
    }
    button.textContent = 'Pause'
    advance()
  }

  button.addEventListener('click', () => (playing === undefined ? play() : pause()))
  track.addEventListener('input', () => {
    pause()
    moveTo(track.valueAsNumber)
  })
  return {
    position,
    setTimes(next) {
      times = next
      element('player').hidden = times.length < 2
      track.max = String(times.length - 1)
      showClock()
    },
  }
}
